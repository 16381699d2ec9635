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
  "Lazada income statement": [
    "Tanggal Pesanan Dibuat,Nama Biaya,Jumlah (Termasuk Pajak),Nomor Pesanan,SKU Penjual,Lazada SKU",
    ...[1, 1, 2].flatMap((order) => [
      `5 Nov 2026,Omset Penjualan,10,${order},A,9_ID-1`,
      `5 Nov 2026,Komisi,-1,${order},A,9_ID-1`,
    ]),
  ],
  "Mercado Libre billing report": [
    "Número del cargo,Detalle,Estado del cargo,Número de venta,Fecha de venta,Cantidad vendida,Precio unitario,Número de publicación",
    "71,Cargo por venta,,1,2026-03-05,2,10,A",
    "72,Cargo por envíos,,1,2026-03-05,2,10,A",
    "73,Cargo por venta,,2,2026-03-06,1,10,A",
    "74,Cargo por venta,Anulado en factura,3,2026-03-07,1,10,A",
  ],
  "Amazon settlement report": [
    "settlement-id,transaction-type,order-id,posted-date,order-item-code,sku,quantity-purchased,price-type,price-amount",
    ...[
      [1, 2],
      [2, 1],
      [3, 4],
    ].flatMap(([order, units]) => [
      `9,Order,${order},2026-03-05,c${order},A,${units},,`,
      `9,Order,${order},2026-03-05,c${order},A,,Principal,${10 * units}`,
      `9,Order,${order},2026-03-05,c${order},A,,Shipping,3`,
    ]),
    "9,Refund,3,2026-03-09,c3,A,,Principal,-40",
  ],
  "eBay transaction report": [
    "Transaction date,Type,Order number,Legacy order ID,Item ID,Quantity,Item subtotal,Gross transaction amount",
    "2026-03-05,Order,1,1,A,2,20,24",
    "2026-03-06,Order,2,2,A,1,10,14",
    "2026-03-06,Order,3,3,A,1,10,14",
    "2026-03-08,Refund,3,3,A,--,--,-14",
  ],
  Shopee: [
    "訂單編號,訂單狀態,退貨 / 退款狀態,訂單成立時間,蝦幣折抵,賣家自設折扣券,商品資訊",
    "1,完成,,2026-03-05 10:00,0,4,[1] 商品名稱:杯; 價格: $ 12; 數量: 2; 商品選項貨號: A; ",
    "2,完成,,2026-03-06 10:00,0,0,[1] 商品名稱:杯; 價格: $ 10; 數量: 1; 商品選項貨號: A; ",
    "3,完成,已同意申請,2026-03-07 10:00,0,0,[1] 商品名稱:杯; 價格: $ 10; 數量: 1; 商品選項貨號: A; ",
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
    "Order ID,Order Status,SKU ID,Seller SKU,Quantity,Sku Quantity of return,SKU Subtotal Before Discount,SKU Seller Discount,SKU Subtotal After Discount,Created Time",
    "1\t,Completed,17,A,2,0,USD 30,USD 10,USD 18,03/25/2026 10:00:00 AM\t",
    "2\t,Shipped,17,A,1,0,USD 15,USD 5,USD 9,03/26/2026 10:00:00 AM\t",
    "3\t,Canceled,17,A,4,4,USD 60,USD 20,USD 40,03/27/2026 10:00:00 AM\t",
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
