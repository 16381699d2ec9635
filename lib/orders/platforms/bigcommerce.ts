import type { Platform } from "../platform.ts";

export const bigcommerce: Platform = {
  name: "BigCommerce orders",
  marks: ["Order ID", "Order Total (inc tax)|Order Currency Code", "Line SKU"],
  columns: {},
  clock: "local",
  meanings: { Pending: "unpaid" },
};
