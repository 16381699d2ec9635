import type { Platform } from "../platform.ts";

export const magento: Platform = {
  name: "Magento order items",
  marks: ["qty_ordered", "parent_item_id|qty_invoiced"],
  columns: {
    quantity: "qty_ordered",
    price: "price|base_price",
    name: "name",
    category: null,
    discount: "discount_amount",
    isShipped: "product_type",
  },
  clock: "utc",
  // An order is closed by a credit memo for all of it.
  meanings: { closed: "void" },
};
