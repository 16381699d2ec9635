import type { Platform } from "../platform.ts";

export const square: Platform = {
  name: "Square item details",
  marks: ["Price Point Name|Itemization Type", "Event Type", "Qty"],
  columns: { order: "Transaction ID", quantity: "Qty", name: "Item", total: "Net Sales|Gross Sales", price: null },
  clock: "local",
};
