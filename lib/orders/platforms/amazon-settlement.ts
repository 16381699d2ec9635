import type { Platform } from "../platform.ts";

export const amazonSettlement: Platform = {
  name: "Amazon settlement report",
  marks: ["settlement-id", "amount-description|price-type", "quantity-purchased"],
  columns: {
    date: "posted-date-time|posted-date",
    type: "transaction-type",
    price: null,
    total: "amount|price-amount",
    quantity: "quantity-purchased",
    rowKind: "amount-description|price-type",
  },
  ledger: true,
  lineRow: ["Principal"],
};
