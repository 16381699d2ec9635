/** Exports whose dates overlap hold some orders twice. Each is counted once, as its latest export has it. */
import { positionsWhere } from "../numeric/arrays.ts";
import { Pairs } from "../numeric/pairs.ts";
import type { Warn } from "../table/table.ts";
import { counted } from "../text/figures.ts";
import type { Ledger } from "./ledger.ts";
import type { RawFile, RawLines } from "./raw-lines.ts";

interface Span {
  file: RawFile;
  from: number;
  to: number;
  unsold: number;
}

/** The latest export is the one that reaches furthest, then the one with more cancelled, then the one given later. */
function latestFirst({ files, time, quantity }: RawLines): Span[] {
  const spans = files.map((file) => {
    const span = { file, from: Infinity, to: -Infinity, unsold: 0 };
    for (let line = file.first; line < file.end; line++) {
      if (time[line]! < span.from) span.from = time[line]!;
      if (time[line]! > span.to) span.to = time[line]!;
      if (quantity[line]! <= 0) span.unsold++;
    }
    return span;
  });
  return spans.reverse().sort((a, b) => b.to - a.to || b.unsold - a.unsold);
}

const linesWithin = ({ time }: RawLines, { file }: Span, { from, to }: Span) => [
  ...positionsWhere(
    file.end,
    (line) => time[line]! >= Math.floor(from) && time[line]! < Math.floor(to) + 1,
    file.first,
  ),
];

/** Lines of `older` whose order `newer` has too. Shops and years reuse numbers, so an order is its id, its region and its time. */
function byOrder(raw: RawLines, older: Span, newer: Span): number[] {
  const { order, region, time, quantity, sku } = raw;
  const steps = older.file.hasClock && newer.file.hasClock ? 1440 : 1;
  const [places, orders] = [new Pairs(), new Pairs()];
  const moment = (line: number) => 2 * Math.floor(steps * time[line]! + 1e-6) + (quantity[line]! < 0 ? 1 : 0);
  const theirs = linesWithin(raw, newer, older).filter((line) => order[line] !== 0);
  for (const line of theirs) orders.add(places.add(order[line]!, region[line]!), moment(line));
  const shared = linesWithin(raw, older, newer).filter(
    (line) => orders.find(places.find(order[line]!, region[line]!), moment(line)) >= 0,
  );
  // An export that was cut into parts may have one order on both sides of the cut.
  const isOfFirst = (line: number) => order[line] === order[shared[0]!];
  if (!shared.every(isOfFirst)) return shared;
  const rest = new Set(theirs.filter(isOfFirst).map((line) => sku[line]));
  return older.file.source !== newer.file.source && shared.some((line) => rest.has(sku[line])) ? shared : [];
}

/** Without order ids, files overlap if nearly all of one's lines in their common time are in the other too. */
function byLine(raw: RawLines, older: Span, newer: Span): number[] {
  const { time, sku, region, quantity } = raw;
  const isSold = (line: number) => quantity[line] !== 0;
  const own = linesWithin(raw, older, newer).filter((line) => isSold(line) && time[line]! >= newer.from);
  if (own.length < (older.file.hasClock ? 1 : 3) || older.file.source === newer.file.source) return [];
  const [items, moments, keys, counts] = [new Pairs(), new Pairs(), new Pairs(), [] as number[]];
  const keyOf = (line: number) =>
    keys.add(
      items.add(sku[line]!, region[line]!),
      moments.add(Math.round(86_400 * time[line]!) | 0, Math.round(1000 * quantity[line]!) | 0),
    );
  for (const key of linesWithin(raw, newer, older).filter(isSold).map(keyOf)) counts[key] = (counts[key] ?? 0) + 1;
  const shared = own.filter((line) => counts[keyOf(line)]!-- > 0);
  return shared.length >= 0.9 * own.length ? shared : [];
}

/** Takes the time away from the lines that go, and from those that were kept only to show their orders. */
export function dropOverlap(raw: RawLines, ledger: Ledger, warn: Warn): void {
  if (!raw.keepsUnsold) return;
  const spans = latestFirst(raw);
  let [dropped, example] = [0, ""];
  spans.forEach((older, at) => {
    for (const newer of spans.slice(0, at).filter(({ from }) => Math.floor(from) <= older.to)) {
      const hasIds = older.file.columns.order && newer.file.columns.order;
      for (const line of (hasIds ? byOrder : byLine)(raw, older, newer)) {
        raw.time[line] = Number.NaN;
        if (raw.quantity[line] === 0) continue;
        ledger.leaveOut("also in a later export", raw.placeOf(line), () => raw.orders.text(raw.order[line]!));
        example ||= `${older.file.name} and ${newer.file.name}`;
        dropped++;
      }
    }
  });
  for (let line = 0; line < raw.count; line++) if (raw.quantity[line] === 0) raw.time[line] = Number.NaN;
  if (dropped > 0)
    warn(
      `Some files overlap, such as ${example}. Each order is counted once, as its latest export has it, which leaves out ${counted(dropped, "line")}.`,
    );
}
