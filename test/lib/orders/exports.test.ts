import { describe, expect, it } from "vitest";
import { fit, fixtureIn, read, unitsOf } from "../../support/orders.ts";
import { readJson } from "../../support/samples.ts";

const CASES = Object.entries(readJson("test", "fixtures", "exports", "expected.json"));
const fixtureFile = fixtureIn("exports");
const timesOf = ({ lines }) =>
  lines.map(({ time }) => new Date(Math.round(time * 86_400) * 1000).toISOString().slice(0, 16));

describe("platforms' exports, with no flags", () => {
  it.each(CASES)("%s gives its units, and accounts for every line", async (_, { files, units }) => {
    const result = await fit(files.map(fixtureFile));
    expect(unitsOf(result)).toEqual(units);
    expect(result.counts.used + result.counts.leftOut).toBe(result.counts.lines);
    expect(result.warnings.join()).not.toMatch(/cannot be read|not known|no sku/);
  });

  it.each([
    ["Name,Created at,Lineitem sku,Lineitem quantity,Lineitem price,Lineitem discount", "25,20", "Lineitem price"],
    ["amazon-order-id,purchase-date,sku,quantity,item-price,item-promotion-discount", "100,-20", "item-price"],
    ["order_id,created_at,sku,qty_ordered,price,discount_amount,parent_item_id", "25,20,", "price"],
  ])("take the line's discount off, unless a flag names the price, under %s", async (header, cells, name) => {
    const file = [header, `1,2026-03-01 10:00,A,4,${cells}`];
    const { lines, warnings } = await read([file]);
    expect(lines[0].price).toBe(20);
    expect(warnings.join()).not.toMatch(/discount/i);
    expect(
      (await read([file], { columns: { [name === "item-price" ? "total" : "price"]: name } })).lines[0].price,
    ).toBe(25);
  });

  it("name the column that marks a paid order as cancelled", async () => {
    const header = "Name,Financial Status,Created at,Cancelled at,Lineitem quantity,Lineitem sku";
    const { leftOut } = await read([[header, "#1,paid,2026-03-01,,4,A", "#2,paid,2026-03-02,2026-03-04,3,A"]]);
    expect(leftOut.map(({ example }) => example)).toEqual([expect.stringContaining("Cancelled at")]);
  });

  it("leave out an order that Magento has closed, which means refunded", async () => {
    const header = "order_id,created_at,sku,qty_ordered,qty_invoiced,status";
    expect(unitsOf(await fit([[header, "1,2026-03-01,A,4,4,complete", "2,2026-03-02,A,3,3,closed"]]))).toEqual({
      A: 4,
    });
  });

  it("take Amazon's item-price for the line's total, unless a flag says otherwise", async () => {
    const margins = async (options) =>
      (await fit([fixtureFile("amazon.txt")], options)).items.map(({ regularMargin }) => regularMargin);
    expect(await margins()).toEqual([18.9, 4.5, 4.5, 12].map((price) => expect.closeTo(0.3 * price)));
    expect((await margins({ columns: { price: "item-price" } }))[0]).toBeGreaterThan(0.6 * 18.9);
  });

  it("join Square's date and time", async () =>
    expect(timesOf(await read([fixtureFile("square.csv")])).at(-1)).toBe("2024-03-24T11:21"));

  it("count each row of a tab-separated file with stray quotes", async () => {
    const file = fixtureFile("amazon-inch.txt");
    expect((await fit([file])).counts.lines).toBe(String(file.content).trim().split("\n").length - 1);
  });
});

describe("other layouts", () => {
  it.each([
    [
      "German",
      [
        "Bestelldatum;Artikelnummer;Menge;Einzelpreis;Status",
        "5. März 2026 14:30 Uhr;A;3;1,50;Versendet",
        "6. Mrz. 2026;A;9;1,50;Storniert",
      ],
    ],
    [
      "French",
      [
        "Date de commande;Référence produit;Quantité;État",
        "mardi 1er déc. 2026 à 14h30;A;3;Livrée",
        "2 décembre 2026;A;9;Commande annulée",
      ],
    ],
    [
      "Spanish",
      ["Fecha,Código de producto,Cantidad,Estado", "5 de enero de 2026,A,3,Entregado", "6 ene 2026,A,9,Reembolsado"],
    ],
    [
      "Portuguese",
      ["Data do pedido;SKU;Qtde;Estado;Situação", "5 de out. de 2026;A;3;SP;Entregue", "6 dez 2026;A;9;RJ;Cancelado"],
    ],
    [
      "Turkish",
      ["SİPARİŞ TARİHİ;ÜRÜN KODU;MİKTAR;DURUM", "5 Şubat 2026 Perşembe;A;3;TAMAMLANDI", "6 Ağu 2026;A;9;İPTAL EDİLDİ"],
    ],
    [
      "a refund with a positive quantity",
      ["date,order,type,sku,qty", "2026-03-01,1,Sale,A,5", "2026-03-02,2,Return,A,2"],
    ],
    ["a refund shown by its amount alone", ["date,sku,qty,line total", "2026-03-01,A,5,50", "2026-03-02,A,2,-20"]],
    ["a returned quantity beside the ordered", ["date,sku,quantity,returned quantity", "2026-03-01,A,5,2"]],
    ["gross and net quantities", ["date,sku,quantity,returned quantity,net quantity", "2026-03-01,A,5,2,3"]],
    ["numbered columns", ["date,SKU 1,Qty 1,SKU 2,Qty 2", "2026-03-01,A,1,A,2"]],
    [
      "nested JSON",
      [
        JSON.stringify({
          orders: [
            {
              created_at: "2026-03-01",
              quantity: 9,
              line_items: [
                { sku: "A", quantity: 1 },
                { sku: "A", quantity: 2 },
              ],
            },
          ],
        }),
      ],
    ],
    [
      "a position called Item",
      ["date,order,item,product,qty", ...["1,10", "1,20", "2,10"].map((key) => `2026-03-01,${key},A,1`)],
    ],
    ["order cells on the first row", ["order,date,sku,qty", "1,2026-03-01,A,1", ",,A,1", ",,A,1", ",,Total,3"]],
    [
      "a database's ruled output",
      [" date       | sku | qty ", "------------+-----+-----", " 2026-03-01 | A   |   3", "(1 row)"],
    ],
    [
      "aligned text with no rule",
      [
        "Order Date        SKU  Qty  Product Name",
        "2026-03-01 10:00  A      1  Blue mug",
        "2026-03-02 11:00  A      2  Tall blue mug",
      ],
    ],
    [
      "a real note of several lines",
      ["date,sku,qty,name,note", '2026-03-01,A,1,x,"Flat 2, High St', 'Leeds, UK"', "2026-03-02,A,2,x,"],
    ],
  ])("%s", async (_, lines) => expect(unitsOf(await fit([lines]))).toEqual({ A: 3 }));

  it("lists the statuses that it counted without knowing them, and takes a flag for them", async () => {
    const file = [
      "date,sku,status",
      ...["Shipped", "Lost", "Lost", "Not cancelled", "Draft"].map((status) => `2026-03-01,A,${status}`),
    ];
    expect((await fit([file])).warnings).toContainEqual(
      expect.stringContaining('"Lost" (2 lines) and "Not cancelled" (1 line)'),
    );
    const told = await fit([file], { notSale: ["lost"], sale: ["not cancelled", "Draft"] });
    expect([unitsOf(told), told.warnings.join()]).toEqual([{ A: 3 }, expect.not.stringContaining("not known")]);
  });

  it("tells a line's total from a unit's price by the figures", async () => {
    const margin = async (name, amount) =>
      (await fit([[`date,sku,qty,${name}`, ...[1, 3, 2, 5].map((units) => `2026-03-01,A,${units},${amount(units)}`)]]))
        .items[0].regularMargin;
    for (const name of ["price", "amount"])
      expect([await margin(name, () => 10), await margin(name, (units) => 10 * units)]).toEqual([3, 3]);
  });
});

describe("what is in doubt is refused with its candidates, and a flag settles it", () => {
  it.each([
    [
      ["date,product code,item code,qty", "2026-03-01,A,x,1", "2026-03-01,A,y,2"],
      '"product code" ("A"), "item code" ("x", "y")',
      { sku: "product code" },
    ],
    [["date,sku,qty,quantity", "2026-03-01,A,3,36"], '"quantity" ("36"), "qty" ("3")', { quantity: "qty" }],
    [["date,sku,qty,qty", "2026-03-01,A,36,3"], "number will do for its name: 3 or 4", { quantity: "4" }],
    [["date,sku,pack qty,each qty", "2026-03-01,A,1,3"], "or none to count each line", { quantity: "each qty" }],
    [
      ["date,sku,qty,amount", "2026-03-01,A,3,12"],
      'whether "amount" ("12") is the price of a unit',
      { total: "amount" },
    ],
    [
      ["date,sku,qty,price (net),price (gross)", "2026-03-01,A,3,10,12"],
      '"price (gross)" ("12")',
      { price: "price (net)" },
    ],
  ])("%j", async (file, message, columns) => {
    await expect(fit([file])).rejects.toThrow(message);
    expect(unitsOf(await fit([file], { columns }))).toEqual({ A: 3 });
  });
});

it("stops when more than a tenth of a file cannot be read, unless that is allowed", async () => {
  const file = (bad) => [
    "date,sku,qty",
    ...Array.from({ length: 20 }, (_, at) => `${at < bad ? "soon" : "2026-03-01"},A,1`),
  ];
  expect((await fit([file(2)])).warnings.join()).toMatch("2 of 20 lines cannot be read");
  await expect(fit([file(3)])).rejects.toThrow(
    /file1: 3 of 20 lines cannot be read: no readable date.*"soon".*--allow-unreadable/,
  );
  expect(unitsOf(await fit([file(3)], { allowUnreadable: true }))).toEqual({ A: 17 });
});

it("reports two stray quotes in comma-separated text, and keeps the rows between them", async () => {
  const rows = Array.from(
    { length: 30 },
    (_, at) => `2026-03-01,A,${at === 3 ? '"Morning' : at === 15 ? '12"' : "x"},1`,
  );
  expect((await fit([["date,sku,title,qty", ...rows]])).counts).toMatchObject({ lines: 30, used: 29 });
});

describe("time zones", () => {
  const file = (...dates) => ["date,sku", ...dates.map((date) => `"${date}",A`)];

  it("move stamped times to the shop's clock, summer time included", async () => {
    const dates = ["2026-01-05T02:00:00Z", "Mar 8, 2026 9:30:00 PM PDT", "2026-07-01 12:00 GMT+3"];
    expect(timesOf(await read([file(...dates)], { timeZone: "America/New_York" }))).toEqual([
      "2026-01-04T21:00",
      "2026-03-09T00:30",
      "2026-07-01T05:00",
    ]);
    expect(timesOf(await read([file("2026-01-05 22:00")], { timeZone: "+05:30" }))).toEqual(["2026-01-06T03:30"]);
    expect(timesOf(await read([file("2026-01-05")], { timeZone: "Asia/Tokyo" }))).toEqual(["2026-01-05T12:00"]);
    await expect(read([file("2026-01-05")], { timeZone: "Mars" })).rejects.toThrow("Europe/Istanbul");
  });

  it("keep the clock that was written where only summer time differs", async () => {
    expect(timesOf(await read([file("2026-03-01 23:30 -0500", "2026-03-20 00:30 -0400")]))).toEqual([
      "2026-03-01T23:30",
      "2026-03-20T00:30",
    ]);
  });
});

describe("several files", () => {
  const HEADER = "order,date,sku,qty,status";
  const earlier = [
    HEADER,
    "1,2026-03-01 09:00,A,1,paid",
    "1,2026-03-01 09:00,A,1,paid",
    "2,2026-03-02 09:00,A,10,paid",
    "3,2026-03-03 09:00,A,100,paid",
  ];
  const later = [
    HEADER,
    "2,2026-03-02 09:00,A,10,cancelled",
    "3,2026-03-03 09:00,A,50,paid",
    "4,2026-03-04 09:00,A,1000,paid",
  ];

  it("give each order as its latest export has it, in whatever order they come", async () => {
    for (const files of [
      [earlier, later],
      [later, earlier],
    ]) {
      const result = await fit(files);
      expect([unitsOf(result), result.counts]).toMatchObject([{ A: 1052 }, { lines: 7, used: 4, leftOut: 3 }]);
    }
  });

  it("keep orders that only share a number, and an order that a cut divides", async () => {
    expect(unitsOf(await fit([earlier, earlier.map((line) => line.replace("09:00", "10:00"))]))).toEqual({ A: 224 });
    expect(unitsOf(await fit([earlier, [HEADER, "3,2026-03-03 09:00,B,7,paid", later[3]]]))).toEqual({ A: 1112, B: 7 });
  });

  it("are matched line by line where they have no order ids", async () => {
    const lines = (from, to) => [
      "date,sku,qty",
      ...Array.from({ length: to - from }, (_, at) => `2026-03-${from + at} 09:00,A,1`),
    ];
    expect(unitsOf(await fit([lines(10, 20), lines(15, 25)]))).toEqual({ A: 15 });
  });
});
