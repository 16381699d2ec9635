import type { Platform } from "../platform.ts";

export const square: Platform = {
  name: "Square item details",
  marks: ["Price Point Name|Itemization Type", "Event Type", "Qty"],
  columns: {
    order: "Transaction ID",
    quantity: "Qty",
    name: "Item",
    variant: "Price Point Name",
    total: "Net Sales|Gross Sales",
    price: null,
  },
  voidName: /\(Voided\)$/,
  clock: "local",
};
