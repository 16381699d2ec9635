import { quote } from "../input/errors.ts";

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

/** Counts every line that is left out, by its reason. */
export class Ledger {
  private readonly reasons = new Map<string, LeftOut>();

  /** `cell` is asked for only at a reason's first line. */
  leaveOut(reason: string, { file, row }: Place, cell?: () => string): void {
    if (!this.reasons.has(reason)) {
      const text = cell?.();
      this.reasons.set(reason, {
        reason,
        lines: 0,
        example: `${file} row ${row}${text ? `: ${quote(text)}` : ""}`.trimStart(),
      });
    }
    this.reasons.get(reason)!.lines++;
  }

  list(): LeftOut[] {
    return [...this.reasons.values()].sort((a, b) => b.lines - a.lines);
  }
}
