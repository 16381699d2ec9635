/** The catalog's products, which all lockers share: a row for each, found by when it last changed. */
import { merged, type Product, type ProductChange, productOf } from "../../lib/running/products.ts";
import { Table } from "../aws/table.ts";
import type { Services } from "../services.ts";

/** A change may show in the index this long after its time. Reading one twice does no harm. */
const LAG_MS = 5 * 60_000;

const listKeyAt = (moment: number) => new Date(Math.max(0, moment)).toISOString();

export async function changeProduct(services: Services, change: ProductChange): Promise<void> {
  const [table, key] = [new Table(services, "lockers"), { id: `product ${change.sku}`, part: "product" }];
  for (;;) {
    const before = (await table.get<{ product: string }>(key))?.product;
    const product = JSON.stringify(merged(before && JSON.parse(before), productOf(change)));
    const row = { ...key, product, listing: "products", listKey: listKeyAt(services.now()) };
    if (
      product === before ||
      (await table.put(row, before ? "#product = :before" : "attribute_not_exists(#id)", { before }))
    )
      return;
  }
}

export async function productsSince(services: Services, moment: number): Promise<Product[]> {
  const values = { listing: "products", since: listKeyAt(moment - LAG_MS) };
  const rows = new Table(services, "lockers").query<{ product: string }>(
    "#listing = :listing AND #listKey >= :since",
    values,
    {
      index: "listed",
    },
  );
  const products: Product[] = [];
  for await (const { product } of rows) products.push(JSON.parse(product));
  return products;
}
