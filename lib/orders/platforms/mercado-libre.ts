import type { Platform } from "../platform.ts";

export const mercadoLibre: Platform = {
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
};
