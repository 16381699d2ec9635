/** Which column of an order export holds what. */
import { InputError, quote } from "../input/errors.ts";
import { closestName, flagOf } from "../input/suggest.ts";
import { columnName } from "../table/header.ts";

/** The usual names for each role, best first. They cover Shopify, WooCommerce, Superstore and Online Retail. */
const USUAL_NAMES = {
  date: "order date, invoice date, created at, date created, purchase date, ordered at, order time, date, datetime, timestamp, time, day, paid at, paid date",
  sku: "sku, lineitem sku, product sku, item sku, variant sku, stock code, product id, item id, product code, item code, product, lineitem name, item name, product name, item",
  quantity:
    "quantity, lineitem quantity, qty, item quantity, quantity ordered, qty ordered, ordered quantity, order quantity, net quantity, units, units sold, units ordered, items sold, quantity shipped, units shipped",
  region:
    "region, shipping region, shipping country, country code (shipping), country name (shipping), ship country, country, country/region, country code, billing country, country code (billing)",
  shipMode:
    "ship mode, shipping method, shipping method title, shipping mode, ship method, delivery method, delivery option, ship service level",
  price: "unit price, lineitem price, item price, item cost, price, product price",
  total: "sales, line total, order line total, net sales, net revenue, revenue",
  profit: "profit, gross profit, line profit",
  order: "order id, order number, order no, invoice no, invoice number, invoice, order, order name, name",
  customer: "customer id, customer number, email, email (billing), billing email, customer email, customer",
  name: "product name, item name, lineitem name, item title, product title, description, item description, product description, title",
  category: "category, product category, product type",
  status: "order status, financial status, status",
  cancelledAt: "cancelled at, canceled at",
};

export type Role = keyof typeof USUAL_NAMES;
export const ROLES = Object.keys(USUAL_NAMES) as Role[];

/** A header for each role that the usual names miss; null to leave a role unused. */
export type ColumnChoices = Partial<Record<Role, string | null>>;

const namesFor = (role: Role) => USUAL_NAMES[role].split(", ").map(columnName);

export const flagFor = (role: Role) => flagOf(`${role}Column`);

export function knownNames(choices: ColumnChoices): Set<string> {
  return new Set(ROLES.flatMap((role) => (choices[role] ? [columnName(choices[role])] : namesFor(role))));
}

/** The header cell that plays each role. */
export function recognise(header: string[], choices: ColumnChoices): Partial<Record<Role, string>> {
  const cellNamed = (name: string) => header.find((cell) => columnName(cell) === name);
  const listing = `The columns are ${header.slice(0, 30).map(quote).join(", ")}.`;
  const chosen = new Set(Object.values(choices).map((name) => name && columnName(name)));
  const found: Partial<Record<Role, string>> = {};
  for (const role of ROLES) {
    const choice = choices[role];
    if (choice === null) continue;
    // Shopify calls the order's number "Name". Anywhere else that is a product or a person.
    const usual = namesFor(role).filter(
      (name) => !chosen.has(name) && (name !== "name" || cellNamed("lineitemquantity")),
    );
    const cell = (choice ? [columnName(choice)] : usual).map(cellNamed).find(Boolean);
    // Names only label the output, so a doubtful one is done without.
    const doubtful =
      cell === found.sku || header.filter((other) => columnName(other) === columnName(cell ?? "")).length > 1;
    if (role === "name" && !choice && doubtful) continue;
    if (cell) found[role] = cell;
    else if (choice) {
      const meant = closestName(choice, header);
      const mend = meant ? `Did you mean ${quote(meant)}?` : listing;
      throw new InputError(`${flagFor(role)} is ${quote(choice)}, but no column has that name. ${mend}`, role);
    }
  }
  const missing = (["date", "sku"] as const).filter((role) => !found[role]);
  if (missing.length === 0) return found;
  const flags = missing.map((role) => `${flagFor(role)} NAME`).join(" and ");
  throw new InputError(`No ${missing.join(" or ")} column is recognised. Pass ${flags}. ${listing}`, missing[0]);
}
