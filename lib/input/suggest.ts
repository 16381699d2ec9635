/** A name without its case, spacing and punctuation: `Regular Demand` and `regular_demand` are the same. */
export function plainName(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** What two spellings of one code or place share: they may differ by case, Unicode form and a closing full stop. */
export const spellingOf = (text: string) => text.normalize("NFKC").toUpperCase().replace(/\.$/, "");

/** The command's flag for a field: `--holding-cost` for `holdingCost`. */
export const plainFlagOf = (name: string) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** The flag that people are shown. Three fields keep the thesis's word for same-day, and their plain flags work too. */
export const flagOf = (name: string) => plainFlagOf(name.replace(/^premium(?=(Share|Fee|Mode)$)/, "sameDay"));

/** The known name that `name` is probably a misspelling of. */
export function closestName(name: string, known: readonly string[]): string | undefined {
  const typed = plainName(name.slice(0, 100));
  let best: string | undefined;
  let least = Math.max(1, Math.floor(typed.length / 4)) + 1;
  for (const candidate of known) {
    const distance = editDistance(typed, plainName(candidate));
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

/** Insertions, deletions, substitutions and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const above = rows[i - 1]!;
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const change = above[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1);
      row.push(Math.min(above[j]! + 1, row[j - 1]! + 1, change, swapped ? rows[i - 2]![j - 2]! + 1 : Infinity));
    }
    rows.push(row);
  }
  return rows[a.length]![b.length]!;
}

/** A field in plain words: "ship mode" for `shipMode`. */
export const wordsOf = (name: string) => flagOf(name).slice(2).replaceAll("-", " ");

/** A plain name without its accents either, so that `Quantité` and `QUANTITE`, or `SATIŞ` and `satış`, are the same. */
export function bareName(name: string): string {
  return plainName(name.normalize("NFKD").replace(/[\u0300-\u036f]/g, ""))
    .replaceAll("ı", "i")
    .replaceAll("ß", "ss");
}
