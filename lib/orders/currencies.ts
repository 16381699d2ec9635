/** Puts all prices in one currency. */
import { InputError, quote } from "../input/errors.ts";
import type { Warn } from "../table/table.ts";
import { counted, someOf } from "../text/figures.ts";
import { said } from "./codes.ts";
import type { RawLines } from "./raw-lines.ts";

/** Entries such as "EUR=0.85": what one unit of that currency is in the shop's own. */
export function ratesIn(entries: string[] = []): Map<string, number> {
  return new Map(
    entries.map((entry) => {
      const [, code, rate] = /^\s*([^=\s]{1,10})\s*=\s*(\d*\.?\d+(?:e-?\d+)?)\s*$/i.exec(entry) ?? [];
      if (code && Number(rate) > 0 && Number(rate) < 1e9) return [code.toUpperCase(), Number(rate)];
      throw new InputError(
        `exchangeRate is ${quote(entry)}. Write a currency and what one unit of it is in your own, such as EUR=0.85.`,
        "exchangeRate",
      );
    }),
  );
}

/**
 * The main currency is the commonest that has no rate. Lines in another with no rate keep their units and lose their
 * prices. Gives its code, and the rate for each code in the raw lines.
 */
export function convertPrices(raw: RawLines, given: Map<string, number>, warn: Warn) {
  const { currency, price, profit } = raw;
  const codes = raw.currencies.texts().map((text, code) => (said(code) ? text.toUpperCase() : ""));
  const lines = new Map<string, number>();
  for (let line = codes.some(Boolean) ? 0 : raw.count; line < raw.count; line++) {
    const code = codes[currency[line]!]!;
    if (code && !Number.isNaN(raw.time[line])) lines.set(code, (lines.get(code) ?? 0) + 1);
  }
  const [main, ...unpriced] = [...lines.keys()]
    .filter((code) => (given.get(code) ?? 1) === 1)
    .sort((a, b) => Number(given.has(b)) - Number(given.has(a)) || lines.get(b)! - lines.get(a)!);
  const rates = codes.map((code) => given.get(code) ?? (unpriced.includes(code) ? Number.NaN : 1));
  const isMixed = rates.some((rate) => rate !== 1);
  for (const file of raw.files.filter(({ hasCosts }) => hasCosts || isMixed)) {
    for (let line = file.first; line < file.end; line++) {
      const rate = rates[currency[line]!]!;
      price[line]! *= rate;
      if (raw.discount[line]! > 0) raw.discount[line]! *= rate;
      profit[line] = file.hasCosts ? price[line]! - profit[line]! : rate * profit[line]!;
    }
  }
  const lacking = unpriced.filter((code) => !given.has(code));
  if (lacking.length > 0)
    warn(
      `Prices are taken from the orders in ${main} alone. Those in ${someOf(lacking.map((code) => `${code} (${counted(lines.get(code)!, "line")})`))} count for their units only. ` +
        `Pass --exchange-rate ${lacking[0]}=N, where N is what 1 ${lacking[0]} is in ${main}.`,
    );
  const unused = [...given.keys()].filter((code) => !lines.has(code));
  if (unused.length > 0) warn(`No line is in ${someOf(unused)}, so that exchange rate is not used.`);
  return { currency: main, rates };
}
