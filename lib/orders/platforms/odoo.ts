import type { Platform } from "../platform.ts";

export const odoo: Platform = {
  name: "Odoo sales orders",
  marks: [
    "Order Lines/Quantity|order_line/product_uom_qty|Lignes de la commande/Quantité|Auftragspositionen/Menge|Líneas del pedido/Cantidad",
  ],
  columns: {
    order: "Order Reference|name|Référence commande|Auftragsreferenz|Referencia del pedido",
    date: "Order Date|date_order|Creation Date",
    status: "Status|state",
    sku: "Order Lines/Product/Internal Reference|order_line/product_id/default_code|order_line/product_id",
    quantity: "Order Lines/Quantity|order_line/product_uom_qty",
    price: "Order Lines/Unit Price|order_line/price_unit",
    name: "Order Lines/Product/Name",
    total: "Order Lines/Subtotal|order_line/price_subtotal",
  },
  continues: true,
  meanings: { sent: "void" },
};
