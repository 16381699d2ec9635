import type { Platform } from "../platform.ts";

export const flipkart: Platform = {
  name: "Flipkart sales report",
  marks: ["FSN", "Event Type", "Item Quantity"],
  columns: {
    name: "Product Title/Description",
    productId: "FSN",
    type: "Event Type",
    price: null,
    total: "Price after discount",
    discount: null,
    orderDiscount: null,
  },
  ledger: true,
  clock: "local",
};
