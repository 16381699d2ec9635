/** A running locker's history: its exports, kept without their addresses, and the orders that events brought. */
import { InputError, quote } from "../input/errors.ts";
import { fromBytes, toBytes } from "../jobs/parcel.ts";
import { LIMITS } from "../limits.ts";
import { columnsOf, type Demand, type History, historyOf } from "../orders/history.ts";
import { indexByKey } from "../settings/rules.ts";
import { grouped, someOf } from "../text/figures.ts";
import { type Book, type Order, orderKey } from "./book.ts";
import type { ShopClock } from "./clock.ts";
import { cancellationFinder, cancelledOf } from "./standing.ts";

type Line = Pick<Demand, "time" | "sku" | "order" | "quantity" | "price" | "profit" | "premium" | "name" | "size"> & {
  /** Units that were taken off on a later day, each with its time. */
  cancelled?: [units: number, time: number][] | undefined;
};

export interface Exported extends Pick<History, "premiumModes"> {
  region: string;
  currency: string | null;
  columns: History["files"][number]["columns"];
  /** In time order. */
  lines: Line[];
}

/** The newer export replaces the older over the time that it covers, unless their order ids show that they are of different sales. */
export function withExport(older: Exported | undefined, history: History): Exported {
  const { regions, cancellations = [] } = columnsOf(history);
  if (history.lines.length > LIMITS.lockerLines)
    throw new InputError(
      `A locker's history has at most ${grouped(LIMITS.lockerLines)} lines. Pass --from to keep the latest.`,
      "from",
    );
  const selling = regions.length > 1 ? [...new Set(history.lines.map(({ region }) => region))] : regions;
  if (selling.length > 1)
    throw new InputError(
      `A locker serves one region, and the orders have ${someOf(selling.map(quote))}. Pass --area to choose, or --ignore-region for all.`,
      "area",
    );
  const newer: Line[] = history.lines.map(({ region: _, shipMode: __, place: ___, ...line }) => line);
  for (const { line, units, time } of cancellations)
    newer[line]!.cancelled = [...(newer[line]!.cancelled ?? []), [units, time]];
  const ids = new Set(newer.map(({ order }) => orderKey(order)));
  const isCovered = ({ time }: Line) => time >= newer[0]!.time && time <= newer.at(-1)!.time;
  const isRepeated = ({ order }: Line) => order !== "" && ids.has(orderKey(order));
  const before = older?.lines ?? [];
  const isSame = before.some((line) => isCovered(line) && (line.order === "" || ids.has("") || isRepeated(line)));
  const lines = [...before.filter((line) => !isRepeated(line) && !(isSame && isCovered(line))), ...newer];
  return {
    region: older?.region ?? selling[0]!,
    currency: history.audit?.currency ?? older?.currency ?? null,
    premiumModes: [...new Set([...(older?.premiumModes ?? []), ...history.premiumModes])],
    columns: Object.assign({}, older?.columns, ...history.files.map(({ columns }) => columns)),
    lines: latestOf(lines),
  };
}

const latestOf = (lines: Line[]) => lines.sort((a, b) => a.time - b.time).slice(-LIMITS.lockerLines);

const FIGURES = ["time", "quantity", "price", "profit"] as const;

export function exportedBytes({ lines, ...about }: Exported): Uint8Array {
  const items = new Map(lines.map(({ sku, name, size }) => [sku, { sku, name, size }]));
  const orders = [...new Set(lines.map(({ order }) => order))];
  const codesOf = (key: "sku" | "order", texts: Iterable<string>) => {
    const codes = new Map(Array.from(texts, (text, code) => [text, code]));
    return Int32Array.from(lines, (line) => codes.get(line[key])!);
  };
  return toBytes({
    about,
    items: [...items.values()],
    orders,
    item: codesOf("sku", items.keys()),
    order: codesOf("order", orders),
    premium: Uint8Array.from(lines, ({ premium }) => Number(premium)),
    figures: FIGURES.map((name) => Float64Array.from(lines, (line) => line[name])),
    cancelled: Object.fromEntries(lines.flatMap(({ cancelled }, line) => (cancelled ? [[line, cancelled]] : []))),
  });
}

interface Packed extends Record<"item" | "order" | "premium", Int32Array> {
  about: Omit<Exported, "lines">;
  items: Pick<Line, "sku" | "name" | "size">[];
  orders: string[];
  figures: Float64Array[];
  cancelled: Record<number, Line["cancelled"]>;
}

export function exportedFrom(bytes: Uint8Array): Exported {
  const { about, items, orders, item, order, premium, figures, cancelled } = fromBytes<Packed>(bytes);
  const lines = Array.from(item, (code, line) => {
    const [time, quantity, price, profit] = figures.map((values) => values[line]!) as [number, number, number, number];
    const own = { order: orders[order[line]!]!, premium: premium[line] === 1, cancelled: cancelled[line] };
    return { time, quantity, price, profit, ...items[code]!, ...own };
  });
  return { ...about, lines };
}

/** An order that is in both counts once, as its event has it. An export with no order ids rules until its end. */
export function historyIn(exported: Exported, book: Book, clock: ShopClock, now: number, warnings: string[]): History {
  const { region, lines: given } = exported;
  const start = given.findLast(({ order }) => order === "")?.time ?? 0;
  const orders = book.all("order").filter(({ at }) => at <= now && clock.dayAt(at) > start);
  const ids = new Set(orders.flatMap(({ order, alias = order }) => [order, alias].map(orderKey)));
  const skus = [...new Set(given.map(({ sku }) => sku))];
  const [findSku, findCancellations] = [indexByKey(skus), cancellationFinder(book)];
  const netted = (lines: Line[], order: Pick<Order, "order" | "alias">): Line[] => {
    const cancellations = findCancellations(order);
    if (cancellations.length === 0) return lines;
    const { left, taken } = cancelledOf(lines, cancellations);
    return lines.map((line, at) => {
      const own = taken
        .filter((one) => one.line === at)
        .map(({ by, quantity }): [number, number] => [quantity, clock.dayAt(by.at)]);
      const later = own.filter(([, time]) => time >= Math.floor(line.time) + 1);
      return { ...line, quantity: left[at]!, cancelled: [...(line.cancelled ?? []), ...later] };
    });
  };
  const lines = latestOf([
    ...given.filter(({ order }) => !ids.has(orderKey(order))).flatMap((line) => netted([line], line)),
    ...orders.flatMap((one) => {
      const common = { time: clock.dayAt(one.at), order: one.order, profit: Number.NaN, premium: one.sameDay };
      const own = one.lines.map((line) => ({ ...common, ...line, price: line.price ?? Number.NaN }));
      return netted(own, one).map((line) => ({ ...line, sku: skus[findSku(line.sku)] ?? line.sku }));
    }),
  ]);
  const names = new Map(given.map(({ sku, name, size }) => [sku, { name, size }]));
  const about = {
    start: Math.floor(lines[0]!.time),
    end: Math.floor(lines.at(-1)!.time) + 1,
    premiumModes:
      exported.premiumModes.length === 0 && orders.some(({ sameDay }) => sameDay)
        ? ["Same Day"]
        : exported.premiumModes,
    files: [{ name: "", lines: lines.length, columns: exported.columns }],
    leftOut: [],
    warnings,
    areas: [region],
    audit: { currency: exported.currency, orderDiscounts: 0, itemsById: 0, itemsByName: 0, checks: [] },
  };
  const listed = lines.map((line) => ({ ...line, ...names.get(line.sku), region }) as Demand);
  const cancellations = lines.flatMap(({ cancelled = [] }, line) =>
    cancelled.map(([units, time]) => ({ line, units, time })),
  );
  return historyOf({ ...columnsOf({ ...about, lines: listed }), cancellations }, about);
}
