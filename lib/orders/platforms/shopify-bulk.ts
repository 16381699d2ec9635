import type { Platform } from "../platform.ts";

export const shopifyBulk: Platform = {
  name: "Shopify bulk JSON Lines",
  marks: ["__parentId", "createdAt|processedAt"],
  columns: {
    order: "__parentId",
    date: "createdAt|processedAt",
    status: "displayFinancialStatus",
    quantity: "currentQuantity|quantity",
    name: "title",
    price: "discountedUnitPrice|discountedUnitPriceSet|originalUnitPrice|originalUnitPriceSet",
    total: "discountedTotal|discountedTotalSet|originalTotal|originalTotalSet",
  },
};
