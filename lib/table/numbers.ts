/** Numbers as people and spreadsheets write them. */

export type DecimalMark = "." | ",";

/** With `unknown`, each cell must settle its own mark. */
export type DecimalRule = DecimalMark | "unknown";

const CURRENCY =
  "(?:[A-Z]{0,3}(?!¢)\\p{Sc}|USD|EUR|GBP|TRY|TL|CHF|JPY|CAD|AUD|INR|CNY|BRL|SEK|NOK|DKK|PLN|CZK|kr\\.?|zł|Kč)";
const AROUND = new RegExp(`^([-+]?)\\s*(?:${CURRENCY})?\\s*([-+]?)\\s*(.*?)\\s*(?:${CURRENCY})?\\s*(-?)$`, "u");
const GROUPED = { ".": /^[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?$/, ",": /^[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };
const PLAIN = { ".": /^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i, ",": /^(\d+,?\d*|,\d+)(e[-+]?\d+)?$/i };

/** The cell's value when `mark` is the decimal mark, or NaN. */
export function readNumber(cell: string, mark: DecimalMark): number {
  if (cell.length > 400) return Number.NaN;
  let text = cell.normalize("NFKC").trim().replace(/^'/, "").replace(/[−–]/g, "-");
  const bracketed = /^\((.*)\)$/.exec(text);
  if (bracketed) text = `-${bracketed[1]}`;
  const [, before = "", after = "", body = "", trailing = ""] = AROUND.exec(text) ?? [];
  const signs = before + after + trailing;
  let digits = /^[1-9]\d{0,2}([ '’]\d{3})+([.,]\d*)?$/.test(body) ? body.replace(/[ '’]/g, "") : body;
  if (GROUPED[mark].test(digits)) digits = digits.replaceAll(mark === "." ? "," : ".", "");
  if (signs.length > 1 || !PLAIN[mark].test(digits)) return Number.NaN;
  return (signs === "-" ? -1 : 1) * Number(digits.replace(",", "."));
}

/** What one cell says about the decimal mark. `1,234` is `ambiguous`; `12` and `n/a` say nothing. */
export function markOf(cell: string): DecimalMark | "ambiguous" | undefined {
  if (!/[.,]/.test(cell)) return undefined;
  const [point, comma] = [readNumber(cell, "."), readNumber(cell, ",")];
  if (Number.isNaN(point)) return Number.isNaN(comma) ? undefined : ",";
  if (Number.isNaN(comma)) return ".";
  return point === comma ? undefined : "ambiguous";
}

/** `pointIsSafe`: the format's own decimal mark is the point, as in JSON or comma-separated text. */
export function numberUnder(cell: string, rule: DecimalRule, pointIsSafe: boolean): number {
  if (rule !== "unknown") return readNumber(cell, rule);
  const mark = markOf(cell);
  if (mark !== "ambiguous") return readNumber(cell, mark ?? ".");
  return pointIsSafe && !cell.includes(",") ? readNumber(cell, ".") : Number.NaN;
}

export const DECIMAL_MEND = 'Pass --decimal point or --decimal comma ("decimal" in a request) to say which.';

/** Completes the sentence `field is "cell", …` for a cell that gave no number. */
export function whyNoNumber(cell: string, rule: DecimalRule): string {
  const mark = markOf(cell);
  if (mark === "ambiguous") return `which is ${readNumber(cell, ".")} or ${readNumber(cell, ",")}. ${DECIMAL_MEND}`;
  if (!mark) return "which is not a number.";
  return `but the file's decimal mark is the ${rule === "," ? "comma" : "point"}. Use one mark throughout.`;
}
