/** Marketplaces of Europe and the Americas. */
import type { Platform } from "../platform.ts";

export const MARKETPLACES: Platform[] = [
  {
    name: "eBay orders report",
    marks: ["Sales Record Number|Verkaufsprotokollnummer|Numéro de la fiche de vente|Número de registro de venta"],
    columns: {
      sku: "Custom Label|Bestandseinheit|Libellé personnalisé|Etiqueta personalizada",
      productId: "Item Number|Item ID|Artikelnummer|Numéro de l'objet|Número de artículo",
      variant: "Variation Details",
      date: "Sale Date|Verkauft am|Date de vente|Fecha de venta",
      order:
        "Order Number|Bestellnummer|Numéro de commande|Número de pedido|Sales Record Number|Verkaufsprotokollnummer",
      price: "Sold For|Sale Price|Verkauft für|Vendu pour|Vendido por",
      total: null,
      name: "Item Title|Angebotstitel|Titre de l'objet|Título del artículo",
      region: "Ship To Country|Versand nach - Land|Buyer Country",
      shipMode: "Shipping Service|Delivery Service|Postage Service|Versandservice",
      customer: "Buyer Username|Nutzername des Käufers",
    },
  },
  {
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
  },
  {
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
  },
  {
    name: "Poshmark sales report",
    marks: ["Listing Title", "Order Price", "Net Earnings"],
    // A row is one unit.
    columns: { quantity: null, price: "Order Price", discount: null, orderDiscount: null },
    dateOrder: "mdy",
  },
  {
    name: "Trendyol orders",
    marks: ["Paket No", "Sipariş Statüsü"],
    columns: { sku: "Stok Kodu|Satıcı Stok Kodu|Barkod", quantity: "Adet", discount: "İndirim Tutarı" },
    clock: "local",
    dateOrder: "dmy",
  },
  {
    name: "Mercado Libre",
    marks: ["# de publicación|# de anúncio", "Unidades"],
    columns: {
      order: "# de venta|N.º de venda",
      productId: "# de publicación|# de anúncio",
      name: "Título de la publicación|Título do anúncio",
      status: "Estado",
      quantity: "Unidades",
      price: "Precio unitario de venta de la publicación|Preço unitário de venda do anúncio",
      total: "Ingresos por productos|Receita por produtos",
    },
    hasNoTotals: true,
    clock: "local",
  },
  {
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
  },
];
