import type { Platform } from "../platform.ts";

export const ebayTransactions: Platform = {
  name: "eBay transaction report",
  marks: ["Legacy order ID", "Item subtotal", "Type"],
  columns: {
    date: "Transaction creation date|Transaction date",
    sku: "Custom label",
    productId: "Item ID",
    name: "Item title",
    type: "Type",
    status: null,
    price: null,
    total: "Item subtotal",
    refunded: "Gross transaction amount",
    customer: "Buyer username",
  },
  ledger: true,
  meanings: { Claim: "reversal", "Payment dispute": "reversal" },
};
