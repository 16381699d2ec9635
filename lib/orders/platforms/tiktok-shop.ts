import type { Platform } from "../platform.ts";

export const tiktokShop: Platform = {
  name: "TikTok Shop",
  marks: ["Seller SKU", "SKU Subtotal After Discount"],
  columns: {
    productId: "SKU ID",
    price: null,
    total: "SKU Subtotal After Discount",
    discount: null,
    orderDiscount: null,
  },
  hasNoTotals: true,
  clock: "local",
};
