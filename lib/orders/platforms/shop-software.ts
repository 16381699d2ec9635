/** Shops' own sites and tills. */
import type { Platform } from "../platform.ts";

export const SHOP_SOFTWARE: Platform[] = [
  {
    name: "Shopify",
    marks: ["Name", "Lineitem quantity"],
    columns: {
      order: "Name",
      date: "Created at",
      lineStatus: null,
      total: null,
      vendor: "Vendor",
      discount: "Lineitem discount",
      orderDiscount: "Discount Amount",
    },
    netSubtotal: "Subtotal",
  },
  {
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
  },
  {
    name: "WooCommerce (Advanced Order Export)",
    marks: ["Order Number", "Item Cost|Quantity (- Refund)|Item #", "Order Status"],
    columns: { quantity: "Quantity (- Refund)|Quantity", name: "Item Name" },
    clock: "local",
    meanings: { pending: "unpaid" },
  },
  {
    name: "BigCommerce orders",
    marks: ["Order ID", "Order Total (inc tax)|Order Currency Code", "Line SKU"],
    columns: {},
    clock: "local",
    meanings: { Pending: "unpaid" },
  },
  {
    name: "WooCommerce (one row an order)",
    marks: ["order_id", "order_date", "order_total", "Line SKU"],
    columns: { order: "order_id" },
    clock: "local",
    meanings: { pending: "unpaid" },
  },
  {
    name: "WooCommerce (one row a line)",
    marks: ["order_number|order_id", "order_total", "payment_method_title|order_key", "item_total"],
    // A line's total is after its share of the coupons.
    columns: { price: null, total: "item_total", discount: null, orderDiscount: null },
    clock: "local",
    meanings: { pending: "unpaid" },
  },
  {
    name: "Magento order items",
    marks: ["qty_ordered", "parent_item_id|qty_invoiced"],
    columns: {
      quantity: "qty_ordered",
      price: "price|base_price",
      name: "name",
      category: null,
      discount: "discount_amount",
      isShipped: "product_type",
    },
    clock: "utc",
    // An order is closed by a credit memo for all of it.
    meanings: { closed: "void" },
  },
  {
    name: "Square item details",
    marks: ["Price Point Name|Itemization Type", "Event Type", "Qty"],
    columns: {
      order: "Transaction ID",
      quantity: "Qty",
      name: "Item",
      variant: "Price Point Name",
      total: "Net Sales|Gross Sales",
      price: null,
    },
    voidName: /\(Voided\)$/,
    clock: "local",
  },
  {
    name: "Tiendanube",
    marks: [
      "Número de orden|Número do Pedido",
      "Estado del pago|Status do Pagamento",
      "Cantidad del producto|Quantidade Comprada",
    ],
    columns: {
      status: "Estado del pago|Status do Pagamento",
      quantity: "Cantidad del producto|Quantidade Comprada",
      price: "Precio del producto|Valor do Produto",
      total: null,
      discount: null,
      orderDiscount: "Descuento|Desconto",
      cancelledAt: "Fecha y hora de cancelación|Data e hora do cancelamento",
    },
    meanings: { Pendiente: "unpaid", Pendente: "unpaid" },
    clock: "local",
    dateOrder: "dmy",
  },
];
