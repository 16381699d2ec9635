/** Which ship modes are same-day. */
import { InputError, quote } from "../input/errors.ts";
import { bareName, plainName } from "../input/suggest.ts";
import type { Warn } from "../table/table.ts";
import { phrases } from "./statuses.ts";

const SAME_DAY = new RegExp(
  `(?<!no|not|non)(sameday|aynigun|jourmeme|mismodia|mesmodia|selbentag|taggleich|instant(?!download|access)|enviosflex|${phrases("hỏa tốc, trong ngày, ส่งทันที, 当日, 當日, 即日, 당일")})`,
);

export const isSameDayMode = (mode: string, named?: string[]) =>
  named ? named.map(plainName).includes(plainName(mode)) : SAME_DAY.test(bareName(mode));

export function premiumModesOf(modes: string[], named: string[] | undefined, warn: Warn): Set<string> {
  const listing =
    modes.length > 0 ? `The ship modes are ${modes.slice(0, 10).map(quote).join(", ")}.` : "No line has a ship mode.";
  const unknown = named?.find((name) => !modes.some((mode) => plainName(mode) === plainName(name)));
  if (unknown !== undefined)
    throw new InputError(`No line has the ship mode ${quote(unknown)}. ${listing}`, "premiumModes");
  const premium = modes.filter((mode) => isSameDayMode(mode, named));
  if (modes.length > 0 && premium.length === 0)
    warn(`No ship mode reads as same-day. ${listing} Pass --same-day-mode if one is.`);
  return new Set(premium);
}
