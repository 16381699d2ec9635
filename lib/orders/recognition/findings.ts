/** What is known so far about an export's columns, and what must be asked or said about them. */
import { type Problem, quote } from "../../input/errors.ts";
import { itemKey } from "../codes.ts";
import type { Platform } from "../platform.ts";
import { type ColumnChoices, type Field, flagFor, type Role } from "../roles.ts";
import type { Level, Sample } from "./sample.ts";

export class Findings {
  readonly found: Partial<Record<Field, number>> = {};
  /** They are gathered, so that one refusal asks for everything. */
  readonly problems: Problem[] = [];
  readonly warnings: string[] = [];
  readonly sample: Sample;
  readonly choices: ColumnChoices & Partial<Record<Field, string | null>>;
  readonly platform: Platform | undefined;

  constructor(sample: Sample, choices: ColumnChoices, platform: Platform | undefined) {
    [this.sample, this.choices, this.platform] = [sample, choices, platform];
  }

  has = (field: Field) => this.found[field] !== undefined;
  isFree = (column: number) => !Object.values(this.found).includes(column);
  /** Whether it is still to be looked for: no flag, no layout and no question has settled it. */
  isOpen = (field: Field) =>
    !this.has(field) &&
    this.choices[field] === undefined &&
    this.platform?.columns[field] !== null &&
    !this.problems.some((problem) => problem.field === field);

  set(field: Field, column: number | undefined): void {
    if (column === undefined) delete this.found[field];
    else this.found[field] = column;
  }

  cells = (field: Field) => this.sample.cells(this.found[field]);
  numbers = (field: Field) => this.sample.numbers(this.found[field]);
  /** The column's header, in quotes. */
  title = (column: number | undefined) => quote(this.sample.header[column ?? -1]);

  /** The columns with no role whose names match. */
  freeLike(name: RegExp, levels: Level[] = ["line", "order"]): number[] {
    const { sample } = this;
    return sample.columns.filter(
      (column) => this.isFree(column) && levels.includes(sample.levels[column]!) && name.test(sample.names[column]!),
    );
  }

  items(): string[] {
    const [ids, names, variants] = [this.cells("productId"), this.cells("name"), this.cells("variant")];
    return this.cells("sku").map((sku, row) => itemKey(sku, ids[row]!, names[row]!, variants[row]!)[0]);
  }

  units(): number[] {
    return this.numbers("quantity").map((units) => (this.has("quantity") ? Math.abs(units) : 1));
  }

  ask(field: string, message: string): void {
    this.problems.push({ field, message });
  }

  askWhich(role: Role, columns: number[], mend = `Pass ${flagFor(role)} NAME.`): void {
    const twice = new Set(columns.map((column) => this.sample.header[column])).size < columns.length;
    const numbers = twice
      ? ` A column's number will do for its name: ${columns.map((column) => column + 1).join(" or ")}.`
      : "";
    const listing = this.sample.listing(columns);
    this.ask(role, `It is not clear which column is the ${role}. The candidates are ${listing}. ${mend}${numbers}`);
  }

  /** For a column that its cells have shown, and not its name. */
  infer(role: Role, column: number, meaning: string, reason = ""): void {
    this.found[role] = column;
    this.warnings.push(
      `${this.title(column)} is read as ${meaning}${reason && `, since ${reason}`}. Pass ${flagFor(role)} if that is wrong.`,
    );
  }
}
