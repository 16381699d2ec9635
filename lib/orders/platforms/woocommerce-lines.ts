import type { Platform } from "../platform.ts";

export const woocommerceLines: Platform = {
  name: "WooCommerce (one row a line)",
  marks: ["order_number|order_id", "order_total", "payment_method_title|order_key", "item_total"],
  // A line's total is after its share of the coupons.
  columns: { price: null, total: "item_total", discount: null, orderDiscount: null },
  clock: "local",
  meanings: { pending: "unpaid" },
};
