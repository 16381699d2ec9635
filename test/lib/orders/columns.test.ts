import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { during, fitCatalog, planOrders, readOrders } from "../../../lib/index.ts";
import { LIMITS } from "../../../lib/limits.ts";
import { Dictionary } from "../../../lib/table/dictionary.ts";
import { csvOf, linesOf } from "../../support/plain-shop.ts";

const FILE = csvOf(
  linesOf(
    [
      { sku: "A", rate: 2, price: 5 },
      { sku: "B", rate: 1, price: 9, sizes: [2] },
    ],
    30,
  ),
);
const read = (content = FILE, watch = undefined) => readOrders([{ name: "orders", content }], {}, watch);

describe("a history", () => {
  it("gives the same fit and plan when its lines are copied by hand, in any order", async () => {
    const listed = await read();
    const copy = { ...listed, lines: listed.lines.map((line) => ({ ...line })).reverse() };
    expect(fitCatalog(copy)).toEqual(fitCatalog(await read()));
    expect(await planOrders(copy, { lockerCapacity: 5 })).toEqual(
      await planOrders(await read(), { lockerCapacity: 5 }),
    );
  });

  it("follows changes to its lines", async () => {
    const history = await read();
    for (const line of history.lines) line.sku = "same";
    expect(fitCatalog(during(history, { from: 0.5 })).items.map(({ sku }) => sku)).toEqual(["same"]);
    history.lines = history.lines.slice(0, 3);
    expect(fitCatalog(history).counts.used).toBe(3);
  });

  it("is read from gzip", async () => expect((await read(gzipSync(FILE))).lines).toEqual((await read()).lines));

  it("is read from gzip of many members, as bgzip writes it", async () => {
    const file = csvOf(linesOf([{ sku: "A", rate: 1000, price: 5 }], 40));
    const members = Array.from({ length: 9 }, (_, at) => gzipSync(file.subarray(at * 199_999, (at + 1) * 199_999)));
    expect(fitCatalog(await read(Buffer.concat(members)))).toEqual(fitCatalog(await read(file)));
  });

  it("is refused past the limit before a line is kept", async () => {
    const [header, line] = ["date,sku\n", "2026-01-05,A\n"];
    const block = Buffer.from(line.repeat(400_000));
    const endless = {
      size: header.length + line.length * (LIMITS.orderLines + 1e6),
      async read(start, end) {
        const offset = start === 0 ? 0 : (start - header.length) % line.length;
        return (start === 0 ? Buffer.concat([Buffer.from(header), block]) : block).subarray(
          offset,
          offset + end - start,
        );
      },
    };
    const heard = [];
    await expect(read(endless, { progress: (lines) => heard.push(lines) })).rejects.toThrow(
      "more than 30,000,000 order lines",
    );
    expect(heard).toEqual([]);
  });
});

it("numbers texts as a Map does, and gives them back", () => {
  fc.assert(
    fc.property(
      fc.array(fc.oneof(fc.string({ unit: "binary", maxLength: 4 }), fc.constantFrom("a", "ÿ", "", "ÿa")), {
        maxLength: 300,
      }),
      (texts) => {
        const [dictionary, map] = [new Dictionary(), new Map([["", 0]])];
        for (const text of texts) if (!map.has(text)) map.set(text, map.size);
        expect(texts.map((text) => dictionary.codeOf(text))).toEqual(texts.map((text) => map.get(text)));
        expect(dictionary.texts()).toEqual([...map.keys()]);
      },
    ),
  );
});
