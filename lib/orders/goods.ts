/** Tells goods from tips, fees, gift cards, services and downloads, which no locker can hold. */
import { total } from "../numeric/total.ts";
import type { Ledger } from "./ledger.ts";
import type { ItemFacts, RawLines } from "./raw-lines.ts";

export interface GoodsOptions {
  /** Codes or names to leave out, and to keep, whatever they seem. */
  exclude?: string[] | undefined;
  keep?: string[] | undefined;
  keepFees?: boolean | undefined;
}

export const FEE = "fee code, not a product";
export const NOT_GOODS = "not goods: a tip, fee, gift card, service or download";

const FEE_CODES = /^(POST|POSTAGE|DOT|AMAZONFEE|BANK ?CHARGES|CRUK|SHIPPING)$/i;
/** Fees and adjustments in Online Retail. Elsewhere codes as short as these may well be products. */
const STOCK_CODE_FEES = /^(M|D|S|B|C2)$/i;

const TIP = "tips?|gratuity|trinkgeld|pourboire|propina|gorjeta|mancia|fooi";
const CARRIAGE =
  "shipping|delivery|postage|freight|versand(kosten)?|livraison|expedition|envio|frete|flete|kargo|ongkir";
const SPEED = "standar[dt]|express|expedited|priority|extra|additional|local|international|overnight|upgraded?|rush";
/** Patterns for `wordsIn`. A product's title may well end in "free shipping", so most must be the whole name. */
const CHARGE = new RegExp(
  `^(${TIP}|custom amount|open item|insurance|fees?|discount|deposit|rounding|(sales )?tax|vat|frais de (port|livraison)|gastos de envio|` +
    `((${SPEED}) )*(${CARRIAGE})( (${SPEED}|and handling|handling))*)$|` +
    `\\b(${CARRIAGE}|handling|service|processing|rush|packing|packaging|cod|transaction|restocking|setup|booking|tags?|labels?|other) (fees?|(sur)?charges?|costs?|upgrade|protection|insurance)$|` +
    "^(route |seel )?(package|shipping|order|parcel) protection\\b|\\bdonation$|^donat(e|ion) (to|for)\\b",
);
/** These can be made of paper or plastic, so a mark that they are shipped keeps them. */
const INTANGIBLE =
  /\b(e ?)?gift ?(card|voucher|certificate)\b(?! (holder|box|envelope|tag|set|sleeve|case|tin))|^(geschenk)?gutschein\b|\bcarte cadeau\b|\btarjeta (de )?regalo\b|\b(digital|instant|pdf) (download|file|pattern)\b|\bdownload$|\be ?book$/;
/** Enough beside a mark that an item is not shipped. */
const SERVICE = new RegExp(
  `\\b(${TIP}|${CARRIAGE}|fees?|charges?|service|download|digital|pdf|e ?book|online|subscription|membership|class|course|workshop|ticket|consult\\w*|warranty|repair|installation|deposit|payment|upgrade|insurance|protection|wrap(ping)?)\\b`,
);
/** Under this share of shipped lines, the shop is taken not to use the mark: it may hand everything over itself. */
const MARKED_SHARE = 0.25;

const wordsIn = (text: string) =>
  text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\p{M}/gu, "")
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
const productOf = (name: string) => name.split(" - ")[0]!;

export const isTip = (name: string) => new RegExp(`^(${TIP})$`).test(wordsIn(name));

const listedIn = (codes: string[] = []) => {
  const listed = new Set(codes.map((code) => code.toUpperCase()));
  return (text: string) => listed.has(text.toUpperCase());
};

/** Gives the reason to leave a code out, or "" for none. */
export function feeFinder({ exclude, keep, keepFees }: GoodsOptions, isStockCode: boolean): (sku: string) => string {
  const [isExcluded, isKept] = [listedIn(exclude), listedIn(keep)];
  return (sku) => {
    if (isExcluded(sku)) return "excluded code";
    return !keepFees && !isKept(sku) && (FEE_CODES.test(sku) || (isStockCode && STOCK_CODE_FEES.test(sku))) ? FEE : "";
  };
}

/** Takes the time away from the lines that are no goods. It needs all the lines, to know how the shop marks its items. */
export function dropNonGoods(raw: RawLines, { keep, keepFees }: GoodsOptions, ledger: Ledger): void {
  if (keepFees) return;
  const isKept = listedIn(keep);
  const nameOf = (sku: number) => raw.names.text(raw.facts[sku]?.name ?? 0) || raw.skus.text(sku);
  const marked = raw.facts.flatMap((facts, sku) =>
    facts.shippedLines + facts.unshippedLines > 0 ? { ...facts, sku } : [],
  );
  const shipped = marked.filter(({ shippedLines }) => shippedLines > 0);
  const usesMark =
    total(shipped, (one) => one.shippedLines) >=
    MARKED_SHARE * total(marked, (one) => one.shippedLines + one.unshippedLines);
  const shippedProducts = new Set(shipped.map(({ sku }) => productOf(nameOf(sku))));

  const isGoods = (sku: number, facts: ItemFacts | undefined) => {
    const [code, name] = [raw.skus.text(sku), nameOf(sku)];
    if (!/\p{L}/u.test(name) || isKept(code) || isKept(name)) return true;
    const [words, product] = [wordsIn(name), wordsIn(productOf(name))];
    if (CHARGE.test(words) || (CHARGE.test(product) && !facts?.shippedLines)) return false;
    if (facts?.shippedLines) return true;
    if (INTANGIBLE.test(words)) return false;
    if (!facts?.unshippedLines) return true;
    if (SERVICE.test(words) || SERVICE.test(wordsIn(code))) return false;
    // An item typed in by hand has no mark of its own, and one variant's mark may be a slip.
    return !(usesMark && facts.isListed && !shippedProducts.has(productOf(name)));
  };
  const goes = Uint8Array.from({ length: raw.skus.count }, (_, sku) => Number(!isGoods(sku, raw.facts[sku])));
  for (let line = goes.includes(1) ? 0 : raw.count; line < raw.count; line++) {
    const sku = raw.sku[line]!;
    if (goes[sku] === 0 || Number.isNaN(raw.time[line])) continue;
    raw.time[line] = Number.NaN;
    ledger.leaveOut(NOT_GOODS, raw.placeOf(line), () => nameOf(sku), raw.goodsOf(line));
  }
}
