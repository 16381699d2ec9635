import type { Platform } from "../platform.ts";

export const amazonOrders: Platform = {
  name: "Amazon order report",
  marks: ["amazon-order-id|order-item-id", "purchase-date", "sku"],
  columns: {
    order: "amazon-order-id|order-id",
    date: "purchase-date",
    quantity: "quantity|quantity-purchased|quantity-shipped",
    price: null,
    total: "item-price",
    type: null,
    productId: "asin",
    discount: "item-promotion-discount",
    orderDiscount: null,
  },
};
