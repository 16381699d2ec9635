import type { Platform } from "../platform.ts";

export const tiendanube: Platform = {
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
};
