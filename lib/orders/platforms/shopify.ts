import type { Platform } from "../platform.ts";

export const shopify: Platform = {
  name: "Shopify",
  marks: ["Name", "Lineitem quantity"],
  columns: {
    order: "Name",
    date: "Created at",
    lineStatus: null,
    total: null,
    vendor: "Vendor",
    discount: "Lineitem discount",
    orderDiscount: "Discount Amount",
  },
  netSubtotal: "Subtotal",
};
