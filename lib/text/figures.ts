/** Numbers as people read them. Results keep full precision; only words and tables use these. */

/** 1234567 as "1,234,567", without the start-up cost of `Intl`. */
export function grouped(whole: number): string {
  return String(whole).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Two decimals from 1 upwards and three significant digits below, without trailing zeros. */
export function brief(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) return value.toExponential(2);
  if (size < 1) return String(Number(value.toPrecision(3)));
  const [whole, fraction] = String(Number(size.toFixed(2))).split(".");
  return `${value < 0 ? "-" : ""}${grouped(Number(whole))}${fraction ? `.${fraction}` : ""}`;
}

export function briefOrDash(value: number | null): string {
  return value === null ? "–" : brief(value);
}

export function percent(share: number | null): string {
  if (share === null) return "–";
  const value = 100 * share;
  if (Math.abs(value) < 1e-4) return value === 0 ? "0%" : "<0.0001%";
  return `${Math.abs(value) < 1 ? Number(value.toPrecision(2)) : Number(value.toFixed(1))}%`;
}

export function counted(count: number, noun: string): string {
  return `${brief(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** "12 units of 3 items". */
export function unitsOfItems<Row>(rows: Row[], unitsOf: (row: Row) => number): string {
  const units = rows.reduce((sum, row) => sum + unitsOf(row), 0);
  return `${counted(units, "unit")} of ${counted(rows.length, "item")}`;
}

/** "a, b or c". */
export function listed(parts: string[], last: string): string {
  if (parts.length < 2) return parts.join("");
  return `${parts.slice(0, -1).join(", ")}${parts.length > 2 ? "," : ""} ${last} ${parts.at(-1)}`;
}

/** "a, b, c, d, e, and 7 more". */
export function someOf(parts: string[], most = 5): string {
  const shown = parts.length > most + 1 ? [...parts.slice(0, most), `${grouped(parts.length - most)} more`] : parts;
  return listed(shown, "and");
}

/** Without the entries that do not apply, so that each can be written as `condition && entry`. */
export const applying = <Entry>(entries: (Entry | false | 0 | "" | null | undefined)[]) =>
  entries.filter(Boolean) as Entry[];

/** A sentence that names some of the texts, if there are any. */
export const naming = (texts: string[], sentence: (some: string) => string, most = 5) =>
  texts.length > 0 && sentence(someOf([...new Set(texts)], most));

/** An estimate, to the digits that it deserves: three from 100 up, and two below. */
export function rough(value: number): string {
  const size = Math.abs(value);
  return brief(size < 0.005 ? Number(value.toPrecision(1)) : Number(value.toPrecision(size < 100 ? 2 : 3)));
}

/** A share to the nearest per cent. */
export function roughPercent(share: number | null): string {
  return share === null ? "–" : share > 0 && share < 0.005 ? "<1%" : `${Math.round(100 * share) + 0}%`;
}

/** A symbol goes before the figure and a code after it. Cents come in twos. */
export function withCurrency(figure: string, currency = ""): string {
  if (currency === "") return figure;
  const whole = figure.replace(/\.\d$/, "$&0");
  return /\p{L}{2}/u.test(currency) ? `${whole} ${currency}` : whole.replace(/^-?/, (sign) => sign + currency);
}

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
