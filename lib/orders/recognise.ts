/** Which column of an export holds what: by a flag, by the platform's layout, or by its name and its cells. */
import { InputError, quote } from "../input/errors.ts";
import { bareName, closestName } from "../input/suggest.ts";
import { columnName } from "../table/header.ts";
import type { Warn } from "../table/table.ts";
import { settleAmounts } from "./amounts.ts";
import { readDate } from "./dates.ts";
import { areAlike, isNumeric, isOfOrder, isPosition, mostly, numberIn } from "./evidence.ts";
import type { Platform } from "./platform.ts";
import { PLATFORMS } from "./platforms/index.ts";
import { type ColumnChoices, flagFor, ROLES, type Role, ranksOf } from "./roles.ts";
import { meaningOf } from "./statuses.ts";
import type { LINE_COLUMNS } from "./unfold.ts";

/** The names that mark a header row. */
export function knownNames(choices: ColumnChoices): Set<string> {
  const declared = PLATFORMS.flatMap(({ marks, columns }) => [...marks, ...Object.values(columns)]).flatMap(
    (names) => names?.split("|") ?? [],
  );
  const names = ROLES.flatMap((role) => (choices[role] ? columnName(choices[role]) : ranksOf(role).flat()));
  return new Set([...names, ...declared.map(columnName)].filter(Boolean));
}

/** As it is written, then however it is spelt, then without what it has in brackets, then as a column's number. */
export function columnsCalled(header: string[], name: string): number[] {
  const ways = [
    (cell: string) => cell === name,
    (cell: string) => bareName(cell) === bareName(name),
    (cell: string) => columnName(cell) === columnName(name),
    (_: string, at: number) => String(at + 1) === name,
  ];
  return (
    ways
      .map((matches) => [...header.keys()].filter((at) => header[at] !== "" && matches(header[at]!, at)))
      .find((found) => found.length > 0) ?? []
  );
}

export const platformOf = (header: string[]) =>
  PLATFORMS.find(({ marks }) =>
    marks.every((names) =>
      names
        .split("|")
        .some((name) =>
          header.some((cell) => bareName(cell) === bareName(name) && cell.startsWith("_") === name.startsWith("_")),
        ),
    ),
  );

const OF_LINE: Partial<Record<Role, (typeof LINE_COLUMNS)[number]>> = {
  sku: "Line SKU",
  quantity: "Line quantity",
  price: "Line price",
  total: "Line total",
  name: "Line name",
};
/** Roles that others are checked against come first. */
const IN_TURN: Role[] = ["date", "order", "sku", "cancelledQuantity", "refundedQuantity", "quantity", ...ROLES];
const LIKE_QUANTITY = /qty|quantit|quantid|cantidad|menge|anzahl|adet|miktar|pieces|^pcs$|^count$|^amount$|^units/;
const LATER_DATE =
  /ship|deliver|due|paid|pay|cancel|refund|return|updat|modif|expir|birth|liefer|versand|zahlung|livraison|expedi|paiement|envio|entrega|pag[oa]|teslim|kargo|odeme/;
/** Names that no list has, but that say what they are. They come after all the usual ones. */
const LOOKS: Partial<Record<Role, RegExp>> = {
  sku: /^(?!.*parent).+sku$/,
  price:
    /^(?!.*(cost|purchase|shipping|original|list|compare)).*(unitprice|priceperunit|prixunitaire|preci?ounitario|einzelpreis|birimfiyat)/,
  refundedQuantity: /^(?=.*(qty|quantity)).*(refund|return)(ed)?$/,
};
const CLOCK = /^\d{1,2}[:h.]\d\d(:\d\d)?(\.\d+)?\s*([ap]\.? ?m\.?)?( ?[a-z]{1,4})?$/i;

export class Recognition {
  readonly found: Partial<Record<Role, number>> = {};
  readonly header: string[];
  private readonly sample: string[][];
  readonly choices: ColumnChoices;
  readonly platform: Platform | undefined;
  readonly warn: Warn;
  /** The column that is taken off each line. A price or total that a flag names is taken as it stands. */
  readonly lineDiscount: number | undefined;

  constructor(
    header: string[],
    sample: string[][],
    choices: ColumnChoices,
    platform: Platform | undefined,
    warn: Warn,
  ) {
    [this.header, this.sample, this.choices, this.platform, this.warn] = [header, sample, choices, platform, warn];
    const discount = choices.price || choices.total ? undefined : platform?.lineDiscount;
    this.lineDiscount = discount ? columnsCalled(header, discount)[0] : undefined;
    for (const role of ROLES) if (choices[role]) this.found[role] = this.chosen(role, choices[role]);
    for (const role of new Set(IN_TURN)) {
      const column = choices[role] === undefined && this.isWanted(role) ? this.lookFor(role) : undefined;
      if (column !== undefined) this.found[role] = column;
    }
    const date = this.found.date ?? (choices.date === undefined ? this.dateByCells() : undefined);
    if (date !== undefined) this.found.date = date;
    const missing = (["date", "sku"] as const).filter((role) => this.found[role] === undefined);
    if (missing.length > 0) {
      const flags = missing.map((role) => `${flagFor(role)} NAME`).join(" and ");
      throw new InputError(
        `No ${missing.join(" or ")} column is recognised. Pass ${flags}. The columns are ${this.listing([...header.keys()].slice(0, 40))}.`,
        missing[0],
      );
    }
    this.settleQuantity();
    settleAmounts(this);
  }

  readonly cells = (column: number | undefined) => this.sample.map((cells) => cells[column ?? -1] ?? "");

  listing(columns: number[]): string {
    const valuesOf = (column: number) =>
      [...new Set(this.cells(column))]
        .filter(Boolean)
        .slice(0, columns.length > 6 ? 1 : 3)
        .map((cell) => quote(cell.slice(0, 24)));
    return columns
      .map((column) => `${quote(this.header[column])} (${valuesOf(column).join(", ") || "blank"})`)
      .join(", ");
  }

  private refuse(role: Role, columns: number[], mend = `Pass ${flagFor(role)} NAME.`): never {
    const twice = new Set(columns.map((column) => this.header[column])).size < columns.length;
    const numbers = twice
      ? ` A column's number will do for its name: ${columns.map((column) => column + 1).join(" or ")}.`
      : "";
    throw new InputError(
      `It is not clear which column is the ${role}. The candidates are ${this.listing(columns)}. ${mend}${numbers}`,
      role,
    );
  }

  private chosen(role: Role, name: string): number {
    const columns = columnsCalled(this.header, name);
    if (columns.length > 1) this.refuse(role, columns);
    if (columns.length === 1) return columns[0]!;
    const meant = closestName(name, this.header);
    const mend = meant
      ? `Did you mean ${quote(meant)}?`
      : `The columns are ${this.listing([...this.header.keys()].slice(0, 40))}.`;
    throw new InputError(`${flagFor(role)} is ${quote(name)}, but no column has that name. ${mend}`, role);
  }

  /** A flag for the price or the total settles both. */
  private isWanted(role: Role): boolean {
    return !((role === "price" && this.choices.total) || (role === "total" && this.choices.price));
  }

  private isFree = (column: number) => column !== this.lineDiscount && !Object.values(this.found).includes(column);

  /** The columns with no role whose names match. */
  freeLike(name: RegExp): number[] {
    return [...this.header.keys()].filter(
      (column) => this.isFree(column) && name.test(columnName(this.header[column]!)),
    );
  }

  /** For a date under a name that is not known. An order's date comes before its shipping or its payment. */
  private dateByCells(): number | undefined {
    const isDate = (cell: string) => !Number.isNaN(readDate(cell).dayFirst || readDate(cell).monthFirst);
    const dates = this.freeLike(/./).filter(
      (column) => mostly(this.cells(column), isDate) && !isNumeric(this.cells(column)),
    );
    const own = dates.filter((column) => !LATER_DATE.test(bareName(this.header[column]!)));
    const candidates = own.length > 0 ? own : dates;
    if (candidates.length > 1 || own.length < candidates.length) this.refuse("date", candidates);
    if (own.length === 1)
      this.warn(`${quote(this.header[own[0]!])} is taken for the order's date. Pass --date-column if that is wrong.`);
    return own[0];
  }

  private declared(role: Role): number | undefined {
    const names = this.header.includes("Line SKU") && OF_LINE[role] ? OF_LINE[role] : this.platform?.columns[role];
    return names
      ?.split("|")
      .map((name) => this.header.findIndex((cell) => bareName(cell) === bareName(name)))
      .find((column) => column >= 0 && this.isFree(column));
  }

  /** The columns of each rank of the role's usual names. "Order Lines/Quantity" counts as "Quantity", after those that are just that. */
  private ranked(role: Role): number[][] {
    const spellings = [
      this.header.map(columnName),
      this.header.map((cell) => (/([/.]| - )./.test(cell) ? columnName(cell.split(/[/.]| - /).at(-1)!) : "")),
    ];
    const usual = spellings.flatMap((names) =>
      ranksOf(role).map((rank) => [
        ...new Set(
          rank.flatMap((name) => [...names.keys()].filter((column) => names[column] === name && this.isFree(column))),
        ),
      ]),
    );
    return [...usual, LOOKS[role] ? this.freeLike(LOOKS[role]) : []];
  }

  private lookFor(role: Role): number | undefined {
    const declared = this.declared(role);
    const isOwn = this.header.includes("Line SKU") && role in OF_LINE;
    if (declared !== undefined && (!isOwn || role === "sku" || this.cells(declared).some(Boolean))) return declared;
    if (isOwn || this.platform?.columns[role] === null) return undefined;
    for (const [rank, all] of this.ranked(role).entries()) {
      const columns = all.filter((column) => this.suits(role, column, rank % ranksOf(role).length));
      const used = columns.filter((column) => this.cells(column).some(Boolean));
      const [first = columns[0], ...rivals] = used;
      if (first === undefined) continue;
      const differs = (column: number) =>
        role === "sku"
          ? !areAlike(this.cells(first), this.cells(column))
          : this.cells(first).some((cell, row) => numberIn(cell) !== numberIn(this.cells(column)[row]!) && cell !== "");
      const isTwin = (column: number) => columnName(this.header[column]!) === columnName(this.header[first]!);
      const doubtful = rivals.filter(
        (column) => (role === "sku" || role === "quantity" || (role === "price" && isTwin(column))) && differs(column),
      );
      const net =
        role === "quantity" ? used.find((column) => /\(.*(refund|net|return)/i.test(this.header[column]!)) : undefined;
      if (doubtful.length > 0 && net === undefined) this.refuse(role, [first, ...doubtful]);
      return net ?? first;
    }
    return undefined;
  }

  private suits(role: Role, column: number, rank: number): boolean {
    const [cells, name] = [this.cells(column), columnName(this.header[column]!)];
    const speaks = () => cells.some((cell) => meaningOf(cell) !== undefined);
    if (role === "sku" && rank >= 2) {
      const orders = this.cells(this.found.order);
      const isOrders = isOfOrder(cells, orders) && areAlike(cells, orders) && new Set(orders).size > 3;
      return !isOrders && !isPosition(cells, this.cells(this.found.order ?? this.found.date));
    }
    if (role === "time") return mostly(cells, (cell) => CLOCK.test(cell));
    // A bare "type" is more often the product's, and "estado" the address's.
    if (role === "type")
      return (
        rank === 0 ||
        cells.some((cell) => meaningOf(cell) === "sale") ||
        cells.some((cell) => meaningOf(cell) === "reversal")
      );
    if (role === "status" && /^(estado|etat|stato)$/.test(name)) return speaks();
    if (role === "total" && rank > 0) return isNumeric(cells) && !isOfOrder(cells, this.cells(this.found.order));
    return true;
  }

  private settleQuantity(): void {
    const { found, choices, header } = this;
    if (found.quantity === undefined && choices.quantity !== null) {
      const candidates = [...header.keys()].filter(
        (column) =>
          LIKE_QUANTITY.test(bareName(header[column]!)) &&
          isNumeric(this.cells(column)) &&
          this.cells(column).every((cell) => !/[.,]\d*[1-9]/.test(cell) || column !== found.total),
      );
      const open = candidates.filter((column) => this.isFree(column) || column === found.total);
      if (open.length > 0)
        this.refuse("quantity", open, `Pass ${flagFor("quantity")} NAME, or none to count each line as one unit.`);
      this.warn(
        "No quantity column is recognised, so each line counts as one unit. Pass --quantity-column if there is one.",
      );
    }
    // What was cancelled or refunded comes off the quantity ordered, and off no other.
    const name = header[found.quantity ?? -1] ?? "";
    const isGross =
      [...ranksOf("quantity")[1]!, ...ranksOf("quantity")[2]!].includes(bareName(name)) || name === "Line quantity";
    for (const role of ["cancelledQuantity", "refundedQuantity"] as const)
      if (!isGross && !choices[role]) delete found[role];
  }
}
