import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fitCatalog, readOrders } from "../../lib/index.ts";
import { ROOT } from "./samples.ts";

export const fixtureIn = (folder) => (name) => ({
  name,
  content: readFileSync(join(ROOT, "test", "fixtures", folder, name)),
});

/** A file is `{ name, content }`, its bytes, or a list of its lines. */
const fileOf = (content, at) =>
  content.name
    ? { ...content, content: fileOf(content.content, at).content }
    : { name: `file${at + 1}`, content: Array.isArray(content) ? Buffer.from(content.join("\n")) : content };

export const read = (files, options) => readOrders(files.map(fileOf), options);
export const fit = async (files, options) => fitCatalog(await read(files, options));

function sums(rows, amountOf) {
  const bySku = {};
  for (const row of rows) if (amountOf(row) > 0) bySku[row.sku] = (bySku[row.sku] ?? 0) + amountOf(row);
  return bySku;
}
export const unitsOf = ({ items }) => sums(items, ({ units }) => units);
export const revenueOf = ({ lines }) => sums(lines, ({ quantity, price }) => quantity * price);
