import type { Platform } from "../platform.ts";

export const woocommerce: Platform = {
  name: "WooCommerce (Advanced Order Export)",
  marks: ["Order Number", "Item Cost|Quantity (- Refund)|Item #", "Order Status"],
  columns: { quantity: "Quantity (- Refund)|Quantity", name: "Item Name" },
  clock: "local",
  meanings: { pending: "unpaid" },
};
