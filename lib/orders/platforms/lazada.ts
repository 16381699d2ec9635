import type { Platform } from "../platform.ts";

export const lazada: Platform = {
  name: "Lazada",
  marks: ["lazadaSku", "orderItemId"],
  // A row is one unit.
  columns: {
    sku: "sellerSku",
    productId: "lazadaSku",
    quantity: null,
    price: "unitPrice",
    discount: "sellerDiscountTotal",
    orderDiscount: null,
  },
  meanings: { "Lost by 3PL": "void" },
  clock: "local",
};
