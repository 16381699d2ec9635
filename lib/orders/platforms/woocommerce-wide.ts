import type { Platform } from "../platform.ts";

export const woocommerceWide: Platform = {
  name: "WooCommerce (one row an order)",
  marks: ["order_id", "order_date", "order_total", "Line SKU"],
  columns: { order: "order_id" },
  clock: "local",
  meanings: { pending: "unpaid" },
};
