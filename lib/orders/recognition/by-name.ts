/** Columns that a flag, the platform's layout or a usual name gives away. Their cells must suit. */
import { quote } from "../../input/errors.ts";
import { bareName, closestName } from "../../input/suggest.ts";
import { columnName } from "../../table/header.ts";
import { isRounded } from "../codes.ts";
import { PLATFORMS } from "../platforms/index.ts";
import { type ColumnChoices, FIELDS, type Field, flagFor, ROLES, type Role, ranksOf } from "../roles.ts";
import { meaningOf } from "../statuses.ts";
import { LINE_COLUMNS } from "../unfold.ts";
import { areAlike, isOfOrder, isPosition, mostly, steadiness, timeIn } from "./evidence.ts";
import type { Findings } from "./findings.ts";
import type { Level } from "./sample.ts";

/** The names that mark a header row. */
export function knownNames(choices: ColumnChoices): Set<string> {
  const declared = PLATFORMS.flatMap(({ marks, columns }) => [...marks, ...Object.values(columns)]).flatMap(
    (names) => names?.split("|") ?? [],
  );
  const names = ROLES.flatMap((role) => (choices[role] ? columnName(choices[role]) : ranksOf(role).flat()));
  return new Set([...names, ...declared.map(columnName)].filter(Boolean));
}

export function platformOf(header: string[]) {
  const isCalled = (cell: string, name: string) =>
    [bareName(cell), columnName(cell)].includes(bareName(name)) && cell.startsWith("_") === name.startsWith("_");
  const has = (name: string) => header.some((cell) => isCalled(cell, name));
  return PLATFORMS.find(({ marks }) => marks.every((names) => names.split("|").some(has)));
}

/** Fields that others are checked against come first. */
const IN_TURN = new Set<Field>([
  ...(["date", "order", "name", "sku", "cancelledQuantity", "refundedQuantity", "quantity"] as const),
  ...FIELDS,
]);

/** The tables that a field may come from, where that is not the lines' own alone. Each list is tried in turn. */
const OF_ORDER: Level[][] = [["order"], ["line"]];
const OF_PRODUCT: Level[][] = [["line"], ["product"]];
const LEVELS: Partial<Record<Field, Level[][]>> = {
  date: OF_ORDER,
  time: OF_ORDER,
  status: OF_ORDER,
  cancelledAt: OF_ORDER,
  shipMode: OF_ORDER,
  customer: OF_ORDER,
  currency: OF_ORDER,
  region: [...OF_ORDER, ["customer"]],
  sku: [["line", "product"]],
  name: OF_PRODUCT,
  variant: OF_PRODUCT,
  category: OF_PRODUCT,
  cost: OF_PRODUCT,
  isShipped: OF_PRODUCT,
  size: [["product"]],
  length: [["product"]],
  width: [["product"]],
  height: [["product"]],
};

/** Names that no list has, but that say what they are. They come after all the usual ones. */
const LOOKS: Partial<Record<Field, RegExp>> = {
  sku: /^(?!.*parent).+sku$|.상품코드$/,
  order: /.주문번호$/,
  price:
    /^(?!.*(cost|purchase|shipping|original|list|compare)).*(unitprice|priceperunit|prixunitaire|preci?ounitario|einzelpreis|birimfiyat|(post|after)discountprice|priceafterdiscount|discountedprice|finalprice)/,
  refunded: /^(?!.*(fee|tax|ship|seller))(?=.*refund).*(amount|total)|^totalrefund/,
  refundedQuantity: /^(?=.*(qty|quantity)).*(refund|return)(ed)?$/,
};
const CLOCK = /^\d{1,2}[:h.]\d\d(:\d\d)?(\.\d+)?\s*([ap]\.? ?m\.?)?( ?[a-z]{1,4})?$/i;

export function findByName(seen: Findings): void {
  for (const role of ROLES) if (seen.choices[role]) seen.set(role, chosen(seen, role, seen.choices[role]));
  // A flag for the price or the total settles both.
  const isPriced = Boolean(seen.choices.price || seen.choices.total);
  const wanted = [...IN_TURN].filter((field) => !(isPriced && (field === "price" || field === "total")));
  for (const field of wanted) if (seen.isOpen(field)) seen.set(field, declared(seen, field));
  const isUnfolded = seen.sample.header.includes(LINE_COLUMNS.sku);
  for (const field of wanted)
    if (seen.isOpen(field) && !(isUnfolded && field in LINE_COLUMNS))
      seen.set(field, lookFor(seen, field, LEVELS[field] ?? [["line"]]));
  if (seen.isOpen("price") && !seen.has("total")) seen.set("price", lookFor(seen, "price", [["product"]]));
  if (seen.choices.size === null) seen.set("length", undefined);
  // Among lines, a bare "name" is the product's only if it goes with the sku and not with the order.
  const namesProduct = (column: number) =>
    seen.sample.levels[column] === "product" ||
    (steadiness(seen.cells("sku"), seen.sample.cells(column)) > 0.9 &&
      !isOfOrder(seen.sample.cells(column), seen.cells("order")));
  if (seen.isOpen("name"))
    seen.set("name", seen.freeLike(/^(name|nome|nombre|nom)$/, ["line", "product"]).find(namesProduct));
}

function chosen(seen: Findings, role: Role, name: string): number | undefined {
  const { sample } = seen;
  const all = sample.called(name);
  const own = all.filter((column) => sample.levels[column] === "line");
  const columns = own.length > 0 ? own : all;
  if (columns.length === 1) return columns[0];
  const meant = closestName(name, sample.header);
  const mend = meant
    ? `Did you mean ${quote(meant)}?`
    : `The columns are ${sample.listing(sample.columns.slice(0, 40))}.`;
  if (columns.length > 1) seen.askWhich(role, columns);
  else seen.ask(role, `${flagFor(role)} is ${quote(name)}, but no column has that name. ${mend}`);
  return undefined;
}

function declared(seen: Findings, field: Field): number | undefined {
  const { header, levels } = seen.sample;
  const own = header.indexOf(LINE_COLUMNS[field as keyof typeof LINE_COLUMNS] ?? "\n");
  if (own >= 0) return field === "sku" || seen.sample.values(own).length > 0 ? own : undefined;
  const columns = seen.platform?.columns[field]
    ?.split("|")
    .map((name) => header.findIndex((cell) => bareName(cell) === bareName(name) || columnName(cell) === bareName(name)))
    .filter((column) => levels[column] === "line" && seen.isFree(column));
  return columns?.find((column) => seen.sample.values(column).length > 0) ?? columns?.[0];
}

/** The columns of each rank of the field's usual names. "Order Lines/Quantity" counts as "Quantity", after those that are just that. */
function ranked(seen: Findings, field: Field, levels: Level[]): number[][] {
  const { header, names } = seen.sample;
  const ends = header.map((cell) => (/([/.]| - )./.test(cell) ? columnName(cell.split(/[/.]| - /).at(-1)!) : ""));
  const free = seen.freeLike(/^/, levels);
  const usual = [names, ends].flatMap((spelt) =>
    ranksOf(field).map((rank) => [...new Set(rank.flatMap((name) => free.filter((column) => spelt[column] === name)))]),
  );
  return [...usual, LOOKS[field] ? seen.freeLike(LOOKS[field], levels) : []];
}

function lookFor(seen: Findings, field: Field, turns: Level[][]): number | undefined {
  const { sample } = seen;
  let weak: number | undefined;
  for (const [rank, all] of turns.flatMap((levels) => [...ranked(seen, field, levels).entries()])) {
    const columns = all.filter((column) => suits(seen, field, column, rank % ranksOf(field).length));
    const isSound = (column: number) => sample.values(column).length > 0 && !mostly(sample.cells(column), isRounded);
    const [first, ...rivals] = columns.filter(isSound);
    weak ??= columns.find((column) => sample.values(column).length > 0) ?? columns[0];
    // A blank sku column keeps its role, since later rows may fill it, and the product's id stands in meanwhile.
    if (field === "sku" && rank < 2 && first === undefined && weak !== undefined) return weak;
    if (first === undefined) continue;
    if (field !== "sku" && field !== "quantity" && field !== "price") return first;
    const differs = (column: number) =>
      field === "sku"
        ? !areAlike(sample.cells(first), sample.cells(column))
        : sample.numbers(first).some((value, row) => !Number.isNaN(value) && value !== sample.numbers(column)[row]);
    const isTwin = (column: number) => sample.names[column] === sample.names[first];
    const doubtful = rivals.filter((column) => (field !== "price" || isTwin(column)) && differs(column));
    const isNet = (column: number) => field === "quantity" && /\(.*(refund|net|return)/i.test(sample.header[column]!);
    const net = [first, ...rivals].find(isNet);
    if (doubtful.length > 0 && net === undefined) seen.askWhich(field, [first, ...doubtful]);
    return net ?? first;
  }
  return weak;
}

/** Whether an id is the line's own, and not its product's: names come again, and it never does. */
function namesLines(seen: Findings, cells: string[]): boolean {
  const [names, orders] = [seen.cells("name"), seen.cells(seen.has("order") ? "order" : "date")];
  const isOrders = isOfOrder(cells, seen.cells("order")) && areAlike(cells, orders) && new Set(orders).size > 3;
  const repeats = names.filter(Boolean).length - new Set(names).size;
  return isOrders || isPosition(cells, orders) || (repeats > 5 && Number.isNaN(steadiness(cells, names)));
}

function suits(seen: Findings, field: Field, column: number, rank: number): boolean {
  const { sample } = seen;
  const [cells, name] = [sample.cells(column), sample.names[column]!];
  const meanings = () => sample.values(column).slice(0, 100).map(meaningOf);
  switch (field) {
    case "date":
      return !/^(time|day|data)$/.test(name) || mostly(cells, (cell) => timeIn(cell) > 0);
    case "sku":
      return rank < 2 || !namesLines(seen, cells);
    case "productId":
      return !namesLines(seen, cells);
    case "time":
      return mostly(cells, (cell) => CLOCK.test(cell));
    case "type":
      // A bare "type" is more often the product's.
      return rank === 0 || meanings().some((meaning) => meaning === "sale" || meaning === "reversal");
    case "status":
      // "Estado" is as often the address's.
      return !/^(estado|etat|stato)/.test(name) || meanings().some(Boolean);
    case "total":
      return rank === 0 || (sample.isNumeric(column) && !isOfOrder(cells, seen.cells("order")));
    case "price":
      return !/rate$/.test(name) || sample.isNumeric(column);
    case "cost":
      return (
        sample.isNumeric(column) &&
        (sample.levels[column] === "product" || (rank === 0 && (seen.has("price") || seen.has("total"))))
      );
    case "variant":
      return sample.levels[column] === "line" || !sample.isNumeric(column);
    case "refunded":
      return !seen.platform && sample.isNumeric(column);
    case "size":
    case "length":
    case "width":
    case "height":
      return sample.isNumeric(column);
    default:
      return true;
  }
}
