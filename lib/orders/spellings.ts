/** Keeps one item, or one region, from being split by how the file writes it. */

import { quote } from "../input/errors.ts";
import { spellingOf } from "../input/suggest.ts";
import { bestBy } from "../numeric/compare.ts";
import type { Warn } from "../table/table.ts";
import { counted, percent } from "../text/figures.ts";
import { saysAnything } from "./codes.ts";
import { NOTICEABLE } from "./ledger.ts";
import type { RawLines } from "./raw-lines.ts";

function linesByCode(raw: RawLines, key: "sku" | "region"): Int32Array {
  const [codes, counts] = [raw[key], new Int32Array(raw[`${key}s`].count)];
  for (let at = 0; at < raw.count; at++) if (!Number.isNaN(raw.time[at])) counts[codes[at]!]!++;
  return counts;
}

/** Orders with no address, such as those that are collected, are no region of their own. They go with the largest. */
export function fillRegions(raw: RawLines, warn: Warn): void {
  if (!saysAnything(raw.regions)) return;
  const counts = linesByCode(raw, "region");
  const [blank, all] = [counts[0]!, counts.reduce((sum, count) => sum + count)];
  if (blank === 0 || blank === all) return;
  const largest = bestBy([...counts.keys()].slice(1), (code) => counts[code]!);
  for (let at = 0; at < raw.count; at++) raw.region[at] ||= largest;
  if (blank > NOTICEABLE * all)
    warn(
      `The region is blank on ${counted(blank, "line")} (${percent(blank / all)}), which count under the largest, ${quote(raw.regions.text(largest))}.`,
    );
}

/** Spellings of one code or region are merged under the one that most lines use. */
export function mergeSpellings(raw: RawLines, key: "sku" | "region", warn: Warn): void {
  const [codes, texts] = [raw[key], raw[`${key}s`].texts()];
  const counts = linesByCode(raw, key);
  const rarestFirst = [...texts.keys()]
    .filter((code) => counts[code]! > 0)
    .sort((a, b) => counts[a]! - counts[b]! || (texts[a]! < texts[b]! ? 1 : -1));
  const spellings = texts.map(spellingOf);
  const chosen = new Map(rarestFirst.map((code) => [spellings[code]!, code]));
  const into = Int32Array.from(spellings, (spelling, code) => chosen.get(spelling) ?? code);
  const merged = rarestFirst.filter((code) => into[code] !== code);
  if (merged.length === 0) return;
  for (let at = 0; at < raw.count; at++) codes[at] = into[codes[at]!]!;
  const such = `such as ${quote(texts[merged[0]!])} into ${quote(texts[into[merged[0]!]!])}`;
  warn(`Merged ${counted(merged.length, `other ${key} spelling`)}, ${such}. Pass --keep-case to keep them apart.`);
}
