import type { Platform } from "../platform.ts";

export const etsy: Platform = {
  name: "Etsy sold order items",
  marks: ["Sale Date", "Listing ID", "Transaction ID"],
  columns: { date: "Sale Date", price: "Price", type: null, customer: "Buyer" },
  dateOrder: "mdy",
};
