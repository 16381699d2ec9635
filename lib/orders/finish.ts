/** From the lines as they were read to a history: dated, cleaned, netted, pooled and in time order. */
import { InputError } from "../input/errors.ts";
import { LIMITS } from "../limits.ts";
import { gathered, type Numbers } from "../numeric/arrays.ts";
import { total } from "../numeric/total.ts";
import type { Warn } from "../table/table.ts";
import { applying, brief, counted, percent } from "../text/figures.ts";
import { saysAnything } from "./codes.ts";
import { type Columns, numberItems } from "./columns.ts";
import { convertPrices, ratesIn } from "./currencies.ts";
import { dropNonGoods, FEE, NOT_GOODS } from "./goods.ts";
import { type History, historyOf } from "./history.ts";
import { type Ledger, NO_SALE, NO_SKU, NOTICEABLE } from "./ledger.ts";
import { dropRefunded, netCancellations } from "./netting.ts";
import type { ReadingOptions } from "./options.ts";
import { dropOverlap } from "./overlap.ts";
import type { RawLines } from "./raw-lines.ts";
import { type Audit, checkSentence, inCents, reconcile, totalChecks } from "./reconciliation.ts";
import { HEAP_AN_ITEM, type Watch } from "./room.ts";
import { premiumModesOf } from "./ship-modes.ts";
import { fillRegions, mergeSpellings } from "./spellings.ts";
import { inTimeOrder, settleTimes } from "./times.ts";

const SALE_MEND = "Pass --sale STATUS for one that is a sale.";
const GOODS_MEND = "Pass --keep NAME for one that is goods.";
const MENDS = {
  ...Object.fromEntries(Object.values(NO_SALE).map((reason) => [reason, SALE_MEND])),
  [FEE]: GOODS_MEND,
  [NOT_GOODS]: GOODS_MEND,
  [NO_SKU]: "If they are products, pass --name-column with a column that names them.",
};

export function finish(
  raw: RawLines,
  options: ReadingOptions,
  ledger: Ledger,
  warnings: string[],
  watch: Watch,
): History {
  const warn = (message: string) => void warnings.push(message);
  settleTimes(raw, options, ledger, warn);
  for (const name of new Set(raw.files.map((file) => file.name))) {
    const lines = total(raw.files, (file) => (file.name === name ? file.lines : 0));
    ledger.check(name, lines, options.allowUnreadable === true, warn);
  }
  for (const key of options.keepCase ? [] : (["sku", "region"] as const)) mergeSpellings(raw, key, warn);
  dropOverlap(raw, ledger, warn);
  dropNonGoods(raw, options, ledger);
  dropRefunded(raw, ledger);
  if (!options.ignoreRegion) fillRegions(raw, warn);
  const dated = inTimeOrder(raw);
  checkSigns(raw, dated);
  const [start, end] = [Math.floor(raw.time[dated[0]!]!), Math.floor(raw.time[dated.at(-1)!]!) + 1];
  const { lines, later } = netCancellations(raw, dated, ledger);
  if (lines.length === 0) {
    const reasons = ledger
      .list()
      .map(({ reason, lines, example }) => `${counted(lines, "line")}: ${reason} (${example}).`);
    if (reasons.length === 0)
      throw new InputError("No order line can be used: there is a header and nothing below it.", "lines");
    throw new InputError(["No order line can be used.", ...reasons].join(" "));
  }
  if (options.pool === "category" && lines.every((line) => raw.category[line] === 0))
    throw new InputError(
      "pool is category, but no category column is recognised. Pass --category-column NAME.",
      "pool",
    );

  const { currency = null, rates } = convertPrices(raw, ratesIn(options.exchangeRate), warn);
  ledger.rates = rates;
  const modes = new Set<number>();
  if (saysAnything(raw.shipModes)) for (const line of lines) if (raw.shipMode[line]) modes.add(raw.shipMode[line]);
  const modeNames = [...modes].map((mode) => raw.shipModes.text(mode));
  const premiumModes = premiumModesOf(modeNames, options.premiumModes, warn);
  const audit = { currency, ...auditOf(raw, lines) };
  const columns = { ...columnsFrom(raw, lines, options, premiumModes, watch, warn), cancellations: later };
  const kept = reconcile(columns, audit);
  const { orderDiscounts: discounts } = audit;
  const doubts = applying([
    ...audit.checks.map((check) => !check.agrees && checkSentence(check)),
    discounts > NOTICEABLE * kept.revenue &&
      `Discounts on whole orders take ${percent(discounts / (kept.revenue + discounts))} off the revenue. They are shared among each order's lines by value.`,
    kept.revenue > 0 &&
      kept.unpricedUnits > NOTICEABLE * kept.units &&
      `${brief(kept.unpricedUnits)} of ${counted(kept.units, "unit")} have no price, so the revenue leaves them out.`,
  ]);
  warnings.push(...ledger.lossWarnings(kept, MENDS), ...doubts);
  return historyOf(columns, {
    start,
    end,
    premiumModes: [...premiumModes],
    files: raw.files.map(({ name, lines, columns, platform, joins }) => ({
      name,
      lines,
      columns,
      ...(platform && { layout: platform.name }),
      ...(joins.length > 0 && { joins }),
    })),
    leftOut: ledger.list(),
    warnings,
    audit,
  });
}

function auditOf(raw: RawLines, lines: Int32Array): Omit<Audit, "currency"> {
  const { sku, quantity, discount, facts } = raw;
  const isSold = new Uint8Array(raw.skus.count);
  let orderDiscounts = 0;
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at]!;
    if (quantity[line]! > 0) isSold[sku[line]!] = 1;
    if (discount[line]! > 0) orderDiscounts += quantity[line]! * discount[line]!;
  }
  const namedBy = (source: string) => facts.filter((one, code) => isSold[code] === 1 && one.namedBy === source).length;
  return {
    orderDiscounts: inCents(orderDiscounts),
    itemsById: namedBy("productId"),
    itemsByName: namedBy("name"),
    checks: totalChecks(raw.checks),
  };
}

/** By sku. Volumes come in any unit, so the median item's counts as 1. */
function sizesOf({ facts }: RawLines, warn: Warn): (sku: number) => number {
  const volumes = facts.flatMap(({ volume }) => (volume > 0 ? volume : [])).sort((a, b) => a - b);
  const usual = volumes[volumes.length >> 1]!;
  if (volumes.length > 0 || facts.some(({ size }) => size > 0))
    warn(
      `The space that a unit takes is read from the table of products${volumes.length > 0 ? ", as its volume over the median product's" : ""}, and the locker's capacity is in the same measure. Pass --size-column none for every unit to take 1.`,
    );
  return (sku) => Math.max(0, facts[sku]?.size || Number(((facts[sku]?.volume ?? 0) / usual).toPrecision(3)) || 0);
}

function checkSigns({ quantity }: RawLines, lines: Int32Array): void {
  let negative = 0;
  for (let at = 0; at < lines.length; at++) if (quantity[lines[at]!]! < 0) negative++;
  if (lines.length >= 10 && negative > 0.8 * lines.length)
    throw new InputError(
      `${counted(negative, "line")} of ${lines.length} are returns or have a negative quantity. If this is a stock ledger, in which a sale is negative, export the sales lines instead.`,
      "quantity",
    );
}

/** The raw lines' own columns are rearranged in place, by way of one spare, so that memory does not double. */
function columnsFrom(
  raw: RawLines,
  lines: Int32Array,
  options: ReadingOptions,
  premiumModes: Set<string>,
  watch: Watch,
  warn: Warn,
): Columns {
  let inPlace = true;
  for (let at = 0; inPlace && at < lines.length; at++) inPlace = lines[at] === at;
  const spare = new Float64Array(inPlace ? 0 : lines.length);
  const arranged = <Values extends Numbers>(values: Values) => {
    if (!inPlace) values.set(gathered<Numbers>(values, lines, spare));
    return values.subarray(0, lines.length) as Values;
  };
  const none = () => new Int32Array(lines.length);
  const premium = new Uint8Array(lines.length);
  const isPremium = Uint8Array.from(raw.shipModes.texts(), (mode) => Number(premiumModes.has(mode)));
  if (premiumModes.size > 0)
    for (let at = 0; at < lines.length; at++) premium[at] = isPremium[raw.shipMode[lines[at]!]!]!;
  const pools = {
    region: () => ({ codes: none(), text: () => "all" }),
    category: () => ({
      codes: arranged(raw.category),
      text: (code: number) => raw.categories.text(code).slice(0, LIMITS.keyCharacters) || "no category",
    }),
  };
  const skus = options.pool
    ? pools[options.pool]()
    : {
        codes: arranged(raw.sku),
        text: (code: number) => raw.skus.text(code),
        name: (code: number) => raw.names.text(raw.facts[code]?.name ?? 0).slice(0, LIMITS.keyCharacters),
        size: sizesOf(raw, warn),
      };
  const regions = {
    codes: options.ignoreRegion || !saysAnything(raw.regions) ? none() : arranged(raw.region),
    text: (code: number) => raw.regions.text(code),
  };
  const profitsIn = () => {
    const lacking = raw.files.filter(({ columns }) => !(columns.profit ?? columns.cost));
    if (lacking.length === raw.files.length) return (inPlace ? new Float64Array(lines.length) : spare).fill(Number.NaN);
    for (const { first, end } of lacking) raw.profit.fill(Number.NaN, first, end);
    return arranged(raw.profit);
  };
  const check = (items: number) => watch.needs?.({ heap: HEAP_AN_ITEM * items, buffers: 0 }, counted(items, "item"));
  return {
    ...numberItems(skus, regions, check),
    time: arranged(raw.time),
    order: saysAnything(raw.orders) ? arranged(raw.order) : none(),
    orders: raw.orders,
    quantity: arranged(raw.quantity),
    price: arranged(raw.price),
    premium,
    shipMode: saysAnything(raw.shipModes) ? arranged(raw.shipMode) : none(),
    shipModes: raw.shipModes,
    place: raw.places.count > 1 ? arranged(raw.place) : none(),
    places: raw.places,
    // Last, since it may take over the spare.
    profit: profitsIn(),
  };
}
