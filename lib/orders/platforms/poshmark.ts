import type { Platform } from "../platform.ts";

export const poshmark: Platform = {
  name: "Poshmark sales report",
  marks: ["Listing Title", "Order Price", "Net Earnings"],
  // A row is one unit.
  columns: { quantity: null, price: "Order Price", discount: null, orderDiscount: null },
  dateOrder: "mdy",
};
