import type { Platform } from "../platform.ts";

export const tiktokShop: Platform = {
  name: "TikTok Shop",
  marks: ["Seller SKU", "SKU Subtotal After Discount"],
  columns: {
    productId: "SKU ID",
    price: null,
    // The platform pays the seller back for its own discounts.
    total: "SKU Subtotal Before Discount|SKU Subtotal After Discount",
    discount: "SKU Seller Discount",
    orderDiscount: null,
  },
  hasNoTotals: true,
  clock: "local",
};
