/** Whether each status or type in an export makes its line a sale, and which of them were not known. */
import { quote } from "../input/errors.ts";
import { bareName } from "../input/suggest.ts";
import { Dictionary, onceEach } from "../table/dictionary.ts";
import { counted, someOf } from "../text/figures.ts";
import type { Platform } from "./platform.ts";
import { type Meaning, meaningOf } from "./statuses.ts";

export interface StatusOptions {
  /** Values that are no sale, and values that are one, whatever they seem. */
  notSale?: string[] | undefined;
  sale?: string[] | undefined;
}

export class Verdicts {
  readonly values = new Dictionary();
  /** Undefined for a value that is not known. A blank is a sale. */
  readonly meaningOf: (code: number) => Meaning | undefined;
  private readonly unknown = new Map<number, number>();

  constructor({ notSale = [], sale = [] }: StatusOptions, platform: Platform | undefined) {
    const own = [
      ...Object.entries(platform?.meanings ?? {}),
      ...sale.map((value) => [value, "sale"] as const),
      ...notSale.map((value) => [value, "void"] as const),
    ];
    const keyOf = (value: string) => bareName(value) || value;
    const meanings = new Map(own.map(([value, meaning]) => [keyOf(value), meaning]));
    const known = onceEach(this.values, (value) =>
      value === "" ? "sale" : (meanings.get(keyOf(value)) ?? meaningOf(value) ?? "unknown"),
    );
    this.meaningOf = (code) => (known(code) === "unknown" ? undefined : (known(code) as Meaning));
  }

  /** Hears the code of each status of a line that was counted as a sale. */
  count(code: number): void {
    if (this.meaningOf(code) === undefined) this.unknown.set(code, (this.unknown.get(code) ?? 0) + 1);
  }

  warnings(): string[] {
    const parts = [...this.unknown]
      .sort((a, b) => b[1] - a[1])
      .map(([code, lines]) => `${quote(this.values.text(code))} (${counted(lines, "line")})`);
    return parts.length === 0
      ? []
      : [
          `Counted as sales, though it is not known that they are: ${someOf(parts, 100)}. Pass --not-sale STATUS for each that is not one, or --sale STATUS to confirm it.`,
        ];
  }
}
