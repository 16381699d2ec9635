import type { Platform } from "../platform.ts";

export const ebay: Platform = {
  name: "eBay orders report",
  marks: ["Sales Record Number|Verkaufsprotokollnummer|Numéro de la fiche de vente|Número de registro de venta"],
  columns: {
    sku: "Custom Label|Bestandseinheit|Libellé personnalisé|Etiqueta personalizada",
    productId: "Item Number|Item ID|Artikelnummer|Numéro de l'objet|Número de artículo",
    variant: "Variation Details",
    date: "Sale Date|Verkauft am|Date de vente|Fecha de venta",
    order: "Order Number|Bestellnummer|Numéro de commande|Número de pedido|Sales Record Number|Verkaufsprotokollnummer",
    price: "Sold For|Sale Price|Verkauft für|Vendu pour|Vendido por",
    total: null,
    name: "Item Title|Angebotstitel|Titre de l'objet|Título del artículo",
    region: "Ship To Country|Versand nach - Land|Buyer Country",
    shipMode: "Shipping Service|Delivery Service|Postage Service|Versandservice",
    customer: "Buyer Username|Nutzername des Käufers",
  },
};
