/** Layouts with no file among the fixtures. Each sells 3 of A for 30 in two orders, beside a line that is no sale. */
import { expect, it } from "vitest";
import { PLATFORMS } from "../../../lib/orders/platforms/index.ts";
import { fit, fixtureIn, read, unitsOf } from "../../support/orders.ts";
import { readJson } from "../../support/samples.ts";

const LAYOUTS = {
  Lazada: [
    "orderItemId,sellerSku,lazadaSku,createTime,orderNumber,unitPrice,sellerDiscountTotal,status",
    "11,A,9_PH-1,05 Mar 2026 10:00,1,12.00,-2.00,delivered",
    "12,A,9_PH-1,05 Mar 2026 10:00,1,12.00,-2.00,delivered",
    "13,A,9_PH-1,06 Mar 2026 10:00,2,10.00,,confirmed",
    "14,A,9_PH-1,07 Mar 2026 10:00,3,10.00,,canceled",
  ],
  "Mercado Libre": [
    "# de venta;Fecha de venta;Estado;Unidades;Ingresos por productos (CLP);SKU;# de publicación;Título de la publicación;Precio unitario de venta de la publicación (CLP)",
    "1;5 de marzo de 2026 10:00 hs.;Entregado;2;20;A;MLC1;Taza;10",
    "2;6 de marzo de 2026 10:00 hs.;Venta concretada;1;10;A;MLC1;Taza;10",
    "3;7 de marzo de 2026 10:00 hs.;Cancelada por el comprador;5;50;A;MLC1;Taza;10",
  ],
  "Poshmark sales report": [
    "Listing Date,Order Date,SKU,Order Id,Listing Title,Order Price,Net Earnings",
    "01/02/2026,03/05/2026,A,x1,Scarf,$12.00,$9.05",
    "01/02/2026,03/05/2026,A,x1,Scarf,$8.00,$5.05",
    "01/02/2026,03/06/2026,A,x2,Scarf,$10.00,$7.05",
  ],
  "TikTok Shop": [
    "Order ID,Order Status,SKU ID,Seller SKU,Quantity,Sku Quantity of return,SKU Unit Original Price,SKU Subtotal After Discount,Created Time",
    "1\t,Completed,17,A,2,0,USD 15,USD 20,03/25/2026 10:00:00 AM\t",
    "2\t,Shipped,17,A,1,0,USD 15,USD 10,03/26/2026 10:00:00 AM\t",
    "3\t,Canceled,17,A,4,4,USD 15,USD 40,03/27/2026 10:00:00 AM\t",
  ],
  "WooCommerce (one row a line)": [
    "order_id,order_date,status,order_total,payment_method_title,item_sku,item_quantity,item_subtotal,item_total",
    "1,2026-03-05 10:00,completed,25,Card,A,2,24,20",
    "2,2026-03-06 10:00,processing,15,Card,A,1,10,10",
    "3,2026-03-07 10:00,pending,15,Card,A,1,10,10",
  ],
};

it.each(Object.entries(LAYOUTS))("reads %s", async (layout, lines) => {
  const result = await fit([lines]);
  expect(result.files[0].layout).toBe(layout);
  expect(unitsOf(result)).toEqual({ A: 3 });
  expect(result.reconciliation).toMatchObject({ orders: 2, revenue: 30 });
});

it("has an example of every declared layout", async () => {
  const files = ["exports", "field"].flatMap((folder) =>
    Object.values(readJson("test", "fixtures", folder, "expected.json")).map(({ files }) =>
      files.map(fixtureIn(folder)),
    ),
  );
  const seen = (await Promise.all(files.map((some) => read(some)))).flatMap(({ files }) => files[0].layout ?? []);
  expect(new Set([...seen, ...Object.keys(LAYOUTS)])).toEqual(new Set(PLATFORMS.map(({ name }) => name)));
});
