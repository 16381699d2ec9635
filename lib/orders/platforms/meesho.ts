import type { Platform } from "../platform.ts";

export const meesho: Platform = {
  name: "Meesho orders",
  marks: ["Reason for Credit Entry", "Sub Order No"],
  columns: {
    order: "Sub Order No",
    status: "Reason for Credit Entry",
    price: "Supplier Discounted Price",
  },
  lineSuffix: /_\d+$/,
  meanings: { LOST: "void", DOOR_STEP_EXCHANGED: "sale", HOLD: "pending" },
  dateOrder: "dmy",
};
