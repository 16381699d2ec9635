/** Small invented files whose totals are worked out by hand. */
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { describeFit } from "../../../lib/report/describe-orders.ts";
import { asText } from "../../../lib/report/description.ts";
import { readStock } from "../../../lib/settings/stock-files.ts";
import { memorySource } from "../../../lib/table/bytes.ts";
import { fit, read, revenueOf, unitsOf } from "../../support/orders.ts";

const SHOPIFY =
  "Name,Financial Status,Currency,Subtotal,Discount Amount,Created at,Lineitem quantity,Lineitem name,Lineitem price,Lineitem sku";

describe("the reconciliation", () => {
  const file = (subtotal) => [
    SHOPIFY,
    `#1,paid,GBP,${subtotal},10,2026-03-01 10:00,2,Mug - Blue,20,`,
    "#1,,,,,2026-03-01 10:00,1,Tea,10,T",
    "#2,voided,GBP,30,0,2026-03-02 10:00,3,Tea,10,T",
  ];

  it("gives what was read and left out, and holds it against the file's totals", async () => {
    const result = await fit([file(40)]);
    expect(result.reconciliation).toMatchObject({
      orders: 1,
      units: 3,
      revenue: 40,
      orderDiscounts: 10,
      itemsByName: 1,
    });
    expect(result.leftOut).toMatchObject([{ lines: 1, units: 3, revenue: 30 }]);
    expect(result.warnings.join()).toContain("Left out 50% of the units and 42.9% of the revenue");
    expect(asText(describeFit(result))).toContain(
      'Read 1 order of 3 units, with a revenue of 40 GBP, after 10 GBP of discounts on whole orders.\nThe prices agree with the file\'s own "Subtotal" on 1 order.',
    );
  });

  it("warns when they differ", async () =>
    expect((await fit([file(25)])).warnings.join()).toContain('The prices differ from the file\'s own "Subtotal"'));

  it("finds a file that lacks lines by its row of sums", async () => {
    const { warnings } = await fit([["date,sku,qty", "2026-03-01,A,3", "2026-03-02,A,4", "Total,,9"]]);
    expect(warnings.join()).toContain('The lines hold 7 units, and the sum of the file\'s own "qty" is 9');
  });
});

describe("several currencies", () => {
  const file = [
    "date,sku,qty,unit price,currency",
    "2026-03-01,A,1,10,GBP",
    "2026-03-02,A,1,10,GBP",
    "2026-03-03,A,2,20,EUR",
  ];

  it("are converted at the rate given", async () =>
    expect(revenueOf(await read([file], { exchangeRate: ["EUR=0.85"] }))).toEqual({ A: 54 }));

  it("otherwise keep their units, and only the main one's prices", async () =>
    expect((await fit([file])).reconciliation).toMatchObject({ units: 4, revenue: 20, unpricedUnits: 2 }));

  it("need a rate that is a number", () =>
    expect(read([file], { exchangeRate: ["EUR"] })).rejects.toThrow("such as EUR=0.85"));
});

describe("goods", () => {
  const header =
    "Name,Created at,Lineitem quantity,Lineitem name,Lineitem price,Lineitem sku,Lineitem requires shipping";

  it("include pies that a shop hands over itself, and not its tips", async () => {
    const rows = [
      "#1,2026-03-01,2,Apple pie,9,,false",
      "#1,2026-03-01,1,Tip,2,,false",
      "#2,2026-03-02,1,Plum pie,9,,false",
    ];
    expect(unitsOf(await fit([[header, ...rows]]))).toEqual({ "Apple pie": 2, "Plum pie": 1 });
  });

  it("include whatever is named to be kept", async () => {
    const rows = ["#1,2026-03-01,2,Mug,9,,true", "#2,2026-03-02,1,Gift card,20,,false"];
    expect(unitsOf(await fit([[header, ...rows]]))).toEqual({ Mug: 2 });
    expect(unitsOf(await fit([[header, ...rows]], { keep: ["gift card"] }))).toEqual({ Mug: 2, "Gift card": 1 });
  });
});

it("joins lines to their orders, products and customers, and keeps the place but no person", async () => {
  const history = await read([
    { name: "lines.csv", content: ["order_id,product_id,quantity,unit_price", "1,7,2,10", "1,8,1,5", "2,7,4,10"] },
    {
      name: "orders.csv",
      content: ["order_id,customer_id,order_date,status", "1,c1,2026-03-01,paid", "2,c2,2026-03-02,cancelled"],
    },
    { name: "products.csv", content: ["product_id,name,cost,size", "7,Mug,6,2", "8,Tea,1,0.5"] },
    {
      name: "customers.csv",
      content: [
        "customer_id,email,street,city,postcode",
        "c1,a@example.com,1 High St,York,YO1 7HH",
        "c2,b@example.com,2 Low St,Hull,HU1 1AA",
      ],
    },
  ]);
  expect(history.lines).toMatchObject([
    {
      sku: "7",
      name: "Mug",
      order: "1",
      quantity: 2,
      profit: 4,
      size: 2,
      place: { city: "York", postcode: "YO1 7HH" },
    },
    { sku: "8", name: "Tea", order: "1", quantity: 1, profit: 4, size: 0.5 },
  ]);
  expect(JSON.stringify(history)).not.toMatch(/example\.com|High St/);
});

describe("cells show", () => {
  it("the quantity and price under unknown names, by their product", async () => {
    const rows = [2, 3, 5, 1].map((units, at) => `2026-03-0${at + 1},A,${7.5 + at},${units},${units * (7.5 + at)}`);
    expect((await fit([["date,sku,kolom a,kolom b,kolom c", ...rows]])).reconciliation).toMatchObject({
      units: 11,
      revenue: 98.5,
    });
  });

  it("an order's id, by the dates that it goes with", async () => {
    const rows = [1, 2, 3, 4].flatMap((day) => ["A", "B"].map((sku) => `2026-03-0${day} 10:00,${sku},1,bon${day}`));
    expect((await fit([["date,sku,qty,bon nr", ...rows]])).counts.orders).toBe(4);
  });

  it("a till whose numbers start again each day", async () => {
    const rows = [1, 2].flatMap((day) => [1, 2, 3, 4, 5].map((ticket) => `2026-03-0${day},${ticket},A,1`));
    expect((await fit([["date,ticket no,sku,qty", ...rows]])).counts.orders).toBe(10);
  });

  it("an order refunded in full, by the amount beside it", async () => {
    const file = ["order,date,sku,qty,price,refunded amount", "1,2026-03-01,A,2,10,3", "2,2026-03-02,A,1,10,14"];
    expect(unitsOf(await fit([file]))).toEqual({ A: 2 });
  });

  it("no status in a payment's reference", async () => {
    const file = ["date,sku,qty,receipt ref", "2026-03-01,A,2,rTOx81k", "2026-03-02,A,1,annul8x"];
    expect(unitsOf(await fit([file]))).toEqual({ A: 3 });
  });

  it("what orders came to, where their lines have no prices", async () => {
    const rows = ["1,2026-03-01,A,25,5", "1,2026-03-01,B,25,5", "2,2026-03-02,A,12,0"];
    const history = await read([["order,date,sku,Order Total,Order Shipping", ...rows]]);
    expect(revenueOf(history)).toEqual({ A: 22, B: 10 });
    expect(history.warnings.join()).toContain("shared equally");
  });

  it("a second table pasted below the first", async () => {
    const moved = ["date,sku,qty,unit price", "2026-03-01,A,2,10", "sku,date,unit price,qty", "A,2026-03-02,10,3"];
    expect(unitsOf(await fit([moved]))).toEqual({ A: 5 });
  });

  it("a CSV that a spreadsheet saved with each line in one cell", async () => {
    const file = ["date,sku,qty,note;", '"2026-03-01,A,2,""red, large""";', "2026-03-02,A,3,x;y", ""];
    expect(unitsOf(await fit([file]))).toEqual({ A: 5 });
  });
});

it("asks for all that it needs in one refusal", async () => {
  const refusal = await read([["when,thing,pack qty,each qty", "03/04/2026,A,1,3"]]).catch((error) => error);
  expect(refusal.problems.map(({ field }) => field)).toEqual(["sku", "quantity", "dateOrder"]);
});

it("quotes no customer's handle in a refusal", async () => {
  const refusal = await read([["when,who,thing", "2026-03-01,kim123,A"]]).catch((error) => error);
  expect(refusal.message).toContain('"who" (text)');
});

it("reads a workbook that opens a row again for each cell", async () => {
  const cells = [
    ["date", "sku", "qty"],
    ["2026-03-01", "A", "3"],
  ].flatMap((row, at) =>
    row.map(
      (text, column) =>
        `<row r="${at + 1}"><c r="${"ABC"[column]}${at + 1}" t="inlineStr"><is><t>${text}</t></is></c></row>`,
    ),
  );
  const workbook = zipSync({
    "xl/workbook.xml": Buffer.from('<workbook><sheets><sheet name="S" r:id="a"/></sheets></workbook>'),
    "xl/_rels/workbook.xml.rels": Buffer.from(
      '<Relationships><Relationship Id="a" Type="x/worksheet" Target="s.xml"/></Relationships>',
    ),
    "xl/s.xml": Buffer.from(`<worksheet><sheetData>${cells.join("")}</sheetData></worksheet>`),
  });
  expect(unitsOf(await fit([workbook]))).toEqual({ A: 3 });
});

it("names a stock file's items as it names the orders'", async () => {
  const lines = [
    "Handle,Title,Option1 Value,Option2 Value,SKU,On hand",
    "mug,Mug,Blue,Large,,3",
    "mug,,Red,Large,M-R,4",
    "mug,,Green,Large,,5",
    "tea,Tea,Default Title,,,6",
  ];
  const stock = await readStock(memorySource(Buffer.from(lines.join("\n"))));
  expect(stock.map(({ sku, onHand }) => [sku, onHand])).toEqual([
    ["Mug - Blue / Large", 3],
    ["M-R", 4],
    ["Mug - Green / Large", 5],
    ["Tea", 6],
  ]);
});
