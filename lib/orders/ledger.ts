import { aboutFile, InputError, quote } from "../input/errors.ts";
import { total } from "../numeric/total.ts";
import { counted, grouped } from "../text/figures.ts";

export interface LeftOut {
  reason: string;
  lines: number;
  /** The first such line. */
  example: string;
}

export interface Place {
  file: string;
  row: number;
}

export const UNREADABLE = {
  row: "malformed row",
  date: "no readable date",
  quantity: "no readable quantity",
  order: "no such date",
};
export const NOTE = "a title or note, not an order line";
export const NO_SKU = "no sku";
/** More rows than this with no date and no sku are not a file's trimmings. */
const NOTES_A_FILE = 5;

const exampleOf = (file: string, row: number, text?: string) =>
  `${file} row ${row}${text ? `: ${text.length > 60 && text.includes(". ") ? text : quote(text)}` : ""}`.trimStart();

/** Counts every line that is left out, by its reason. */
export class Ledger {
  private readonly byFile = new Map<string, Map<string, LeftOut>>();
  private readonly reasons = new Map<string, LeftOut>();

  /** `cell` is asked for only at a reason's first line. */
  leaveOut(reason: string, { file, row }: Place, cell?: () => string): void {
    const own = this.byFile.get(file) ?? this.byFile.set(file, new Map()).get(file)!;
    const entry =
      own.get(reason) ?? own.set(reason, { reason, lines: 0, example: exampleOf("", row, cell?.()) }).get(reason)!;
    entry.lines++;
    if (!this.reasons.has(reason))
      this.reasons.set(reason, { reason, lines: 0, example: exampleOf(file, row, cell?.()) });
    this.reasons.get(reason)!.lines++;
  }

  /** Throws if a file has lost more than a tenth of its lines as unreadable, unless that is allowed. Warns of lesser losses. */
  check(file: string, lines: number, allowed: boolean, warn: (message: string) => void): void {
    const entries = [...(this.byFile.get(file)?.values() ?? [])].sort((a, b) => b.lines - a.lines);
    const lost = entries.filter(
      ({ reason, lines }) =>
        Object.values(UNREADABLE).some((kind) => reason.startsWith(kind)) || (reason === NOTE && lines > NOTES_A_FILE),
    );
    const count = total(lost, (entry) => entry.lines);
    const causes = lost
      .map(({ reason, lines, example }) => `${reason} (${counted(lines, "line")}; ${example})`)
      .join("; ");
    const message = aboutFile(file, `${grouped(count)} of ${counted(lines, "line")} cannot be read: ${causes}.`);
    if (10 * count > lines && !allowed)
      throw new InputError(
        `${message} That is more than a tenth. Mend the file or name the right columns, or pass --allow-unreadable to go on without them.`,
        "allowUnreadable",
      );
    if (count > 0) warn(message);
  }

  /** What to do about a file in which over a tenth of the lines have no sku. */
  missingSkus(file: string, lines: number, nameColumn: string | undefined): string[] {
    const bare = this.byFile.get(file)?.get(NO_SKU)?.lines ?? 0;
    if (10 * bare <= lines) return [];
    const mend = nameColumn ? `${quote(nameColumn)} to tell them apart by name` : "with a column that names them";
    return [
      aboutFile(
        file,
        `Lines with no sku are left out (${grouped(bare)} of ${grouped(lines)}). If they are products, pass --sku-column ${mend}.`,
      ),
    ];
  }

  list(): LeftOut[] {
    return [...this.reasons.values()].sort((a, b) => b.lines - a.lines);
  }
}
