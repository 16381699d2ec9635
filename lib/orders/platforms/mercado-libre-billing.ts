import type { Platform } from "../platform.ts";

export const mercadoLibreBilling: Platform = {
  name: "Mercado Libre billing report",
  marks: ["Número del cargo", "Número de publicación", "Cantidad vendida"],
  columns: {
    date: "Fecha de venta",
    order: "Número de venta",
    productId: "Número de publicación",
    name: "Título de publicación",
    status: "Estado del cargo",
    quantity: "Cantidad vendida",
    total: "Total de la venta",
    rowKind: "Detalle",
    // Its discounts are on the charges.
    discount: null,
    orderDiscount: null,
  },
  hasNoTotals: true,
  lineRow: ["Cargo por venta"],
};
