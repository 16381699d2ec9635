import type { Platform } from "../platform.ts";

export const etsy: Platform = {
  name: "Etsy sold order items",
  marks: ["Sale Date", "Listing ID", "Transaction ID"],
  columns: {
    date: "Sale Date",
    price: "Price",
    type: null,
    customer: "Buyer",
    productId: "Listing ID",
    // Variations hold what the buyer wrote for an engraving.
    variant: null,
    discount: null,
    orderDiscount: "Discount Amount",
  },
  dateOrder: "mdy",
};
