/** Codes as exports and spreadsheets leave them, and the one rule that names an item in orders and in stock files. */
import { LIMITS } from "../limits.ts";
import { hashOf } from "../numeric/hash.ts";
import { Dictionary } from "../table/dictionary.ts";

/** What exports write in a cell that has nothing. */
const PLACEHOLDERS = ["-", "--", "---", "null", "NULL", "None", "nan", "NaN", "N/A", "n/a", "#N/A", "\\N"];
export const isPlaceholder = (cell: string) => PLACEHOLDERS.includes(cell);

/** A dictionary whose first codes are the placeholders', so that `said` can tell them without their texts. */
export function cellDictionary(): Dictionary {
  const dictionary = new Dictionary();
  for (const text of PLACEHOLDERS) dictionary.codeOf(text);
  return dictionary;
}

/** The same code, or 0 for a placeholder's. */
export const said = (code: number) => (code > PLACEHOLDERS.length ? code : 0);
export const saysAnything = ({ count }: Dictionary) => said(count - 1) !== 0;

/** Without a label such as `SKU:`, quote marks, or the `="007"` and `'007` that keep a spreadsheet from reading it. */
export function unwrapped(cell: string): string {
  const code = cell
    .replace(/^=?"+([^"]*)"+$/, "$1")
    .replace(/^'(?=\d+$)|^sku\s*:\s*/i, "")
    .trim();
  return isPlaceholder(code) ? "" : code;
}

/** `5.77E+17`, which a spreadsheet makes of any id with 12 digits or more. */
export const isRounded = (code: string) => /^\d([.,]\d+)?e\+(1[1-9]|[2-9]\d)$/i.test(code);

const NO_VARIANT = /^(default( title)?|regular|standard|free size|one size|os)$/i;

/** "Mug - Blue", as Shopify names a line. A name too long for a key is cut, and keeps a mark of the rest. */
export function nameAndVariant(name: string, variant: string): string {
  const isSaid = name === "" || variant === "" || NO_VARIANT.test(variant) || name.endsWith(` - ${variant}`);
  const whole = (isSaid ? name : `${name} - ${variant}`).replace(/\s+/g, " ");
  if (whole.length <= LIMITS.keyCharacters) return whole;
  return `${whole.slice(0, LIMITS.keyCharacters - 10).replace(/[\ud800-\udbff]$/, "")}… ${Math.floor(2 ** 32 * hashOf(whole)).toString(36)}`;
}

export type KeySource = "sku" | "productId" | "name";

/** An item is its sku, else its parent's or the platform's id, else its name and variant. A rounded code comes last. */
export function itemKey(sku: string, productId: string, name: string, variant: string): [string, KeySource] {
  const keys: [string, KeySource][] = [
    [unwrapped(sku), "sku"],
    [unwrapped(productId), "productId"],
    [nameAndVariant(unwrapped(name), unwrapped(variant)), "name"],
  ];
  return keys.find(([key]) => key !== "" && !isRounded(key)) ?? keys.find(([key]) => key !== "") ?? ["", "sku"];
}
