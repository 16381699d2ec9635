/** Order lines with the columns of other tables beside them: their orders', products' and customers'. */
import { inFile } from "../input/errors.ts";
import { widened } from "../numeric/arrays.ts";
import { Dictionary } from "../table/dictionary.ts";
import type { Chunk, Rows } from "../table/rows.ts";
import { cellsAt, cursorFor, type FileOptions, numbered, type Table, wholeRowCursor } from "../table/table.ts";
import { settleMark } from "./decimal-mark.ts";
import { type Level, Sample } from "./recognition/sample.ts";
import { checkLines } from "./room.ts";

export interface NamedTable {
  name: string;
  table: Table;
  sample: Sample;
}

/** One column of a lookup, by the code of its row's key. */
interface Stored {
  texts: Dictionary;
  codes: Int32Array;
  numbers: Float64Array;
}

/** Tables with one header, whose rows are found by a key. Of two rows with one key, the later file's counts. */
export class Lookup {
  readonly parts: NamedTable[];
  readonly level: Level;
  readonly key: number;
  readonly keys = new Dictionary();
  private readonly stored = new Map<number, Stored>();

  constructor(parts: NamedTable[], level: Level, key: number) {
    [this.parts, this.level, this.key] = [parts, level, key];
  }

  async rowsFor(keys: string[]): Promise<Map<string, string[]>> {
    const [wanted, found] = [new Set(keys.filter(Boolean)), new Map<string, string[]>()];
    for (const { table } of this.parts) {
      const rowsIn = wholeRowCursor(table.layout);
      for await (const chunk of table.chunks()) {
        for (const rows = rowsIn(chunk); rows.next(); )
          if (!rows.fault && wanted.delete(rows.text(this.key)))
            found.set(rows.text(this.key), cellsAt(table.layout, rows));
        if (wanted.size === 0) return found;
      }
    }
    return found;
  }

  /** Only the columns that are asked for are kept. */
  async load(columns: number[], figures: number[], options: FileOptions): Promise<Stored[]> {
    const missing = [...new Set(columns)].filter((column) => !this.stored.has(column));
    for (const column of missing)
      this.stored.set(column, { texts: new Dictionary(), codes: new Int32Array(0), numbers: new Float64Array(0) });
    for (const part of missing.length > 0 ? this.parts : [])
      await inFile(part.name, this.read(part, missing, figures, options));
    return columns.map((column) => this.stored.get(column)!);
  }

  private async read({ table, sample }: NamedTable, columns: number[], figures: number[], options: FileOptions) {
    await settleMark(table, sample, figures, options);
    const stores = columns.map((column) => ({ store: this.stored.get(column)!, isFigure: figures.includes(column) }));
    const rowsIn = cursorFor(table.layout, [...columns, this.key].map(numbered));
    for await (const chunk of table.chunks(undefined, [...columns, this.key])) {
      for (const rows = rowsIn(chunk); rows.next(); ) {
        const key = rows.fault ? 0 : rows.code(columns.length, this.keys);
        if (key === 0) continue;
        stores.forEach(({ store, isFigure }, slot) => {
          if (key >= store.codes.length) store.codes = widened(store.codes, 2 * key);
          if (isFigure && key >= store.numbers.length) store.numbers = widened(store.numbers, 2 * key);
          // A product's further rows, for its pictures or variants, leave its cells blank.
          if (rows.text(slot) === "") return;
          store.codes[key] = rows.code(slot, store.texts);
          if (isFigure) store.numbers[key] = rows.number(slot);
        });
      }
      checkLines(this.keys.count);
    }
  }
}

interface Link {
  lookup: Lookup;
  /** The joined column that holds its keys, and the first that is its own. */
  from: number;
  first: number;
}

/** The lookups' columns follow the lines' own. */
export class JoinedTable {
  readonly table: Table;
  sample: Sample;
  readonly links: Link[] = [];

  constructor(table: Table, sample: Sample) {
    [this.table, this.sample] = [table, sample];
  }

  /** False, and nothing is joined, if under `least` of the keys have a row. */
  async join(lookup: Lookup, from: number, least: number): Promise<boolean> {
    const { header, rows, levels } = this.sample;
    const [keys, found] = [this.sample.cells(from), await lookup.rowsFor(this.sample.values(from))];
    if (found.size === 0 || found.size < least * this.sample.values(from).length) return false;
    const added = lookup.parts[0]!.sample.header.map((name, column) => (column === lookup.key ? "" : name));
    this.links.push({ lookup, from, first: header.length });
    this.sample = new Sample(
      [...header, ...added],
      rows.map((cells, row) => [...cells, ...(found.get(keys[row]!) ?? added.map(() => ""))]),
      [...levels, ...added.map(() => lookup.level)],
    );
    return true;
  }

  /** A cursor's slots are `columns`, of which `figures` hold numbers. `slotOf` names one of the lines' own. */
  async cursor(
    columns: (number | undefined)[],
    figures: number[],
    slotOf: (column: number | undefined) => string,
    options: FileOptions,
  ): Promise<(chunk: Chunk) => Rows> {
    const all = [...columns, ...this.links.map(({ from }) => from)];
    const rowsIn = cursorFor(this.table.layout, all.map(slotOf));
    if (this.links.length === 0) return rowsIn;
    const sources: Source[] = [];
    for (const [link, { lookup, first }] of this.links.entries()) {
      const end = this.links[link + 1]?.first ?? Infinity;
      const isOwn = (column = -1) => column >= first && column < end;
      const slots = [...all.keys()].filter((slot) => isOwn(all[slot]));
      const own = figures.filter(isOwn).map((column) => column - first);
      const wanted = slots.map((slot) => all[slot]! - first);
      const stores = await lookup.load(wanted, own, options);
      for (const [at, slot] of slots.entries()) sources[slot] = { ...stores[at]!, link, recoded: new Map() };
    }
    const lookups = this.links.map(({ lookup }) => lookup);
    return (chunk) => new JoinedRows(rowsIn(chunk), lookups, sources, columns.length);
  }
}

interface Source extends Stored {
  link: number;
  /** The code that each text has in each dictionary that this slot is read with. */
  recoded: Map<Dictionary, number[]>;
}

class JoinedRows implements Rows {
  row = 0;
  end = 0;
  fault: string | undefined;
  private readonly own: Rows;
  private readonly lookups: Lookup[];
  private readonly sources: Source[];
  private readonly firstKeySlot: number;
  /** The current row's key in each lookup, and by slot the text that was last asked about. */
  private readonly keys: number[] = [];
  private readonly asked: number[] = [];

  constructor(own: Rows, lookups: Lookup[], sources: Source[], firstKeySlot: number) {
    [this.own, this.lookups, this.sources, this.firstKeySlot] = [own, lookups, sources, firstKeySlot];
  }

  next(): boolean {
    if (!this.own.next()) return false;
    ({ row: this.row, end: this.end, fault: this.fault } = this.own);
    for (let link = 0; link < this.lookups.length; link++)
      this.keys[link] = this.code(this.firstKeySlot + link, this.lookups[link]!.keys);
    return true;
  }

  private textCode(source: Source): number {
    return source.codes[this.keys[source.link]!] ?? 0;
  }

  text(slot: number): string {
    const source = this.sources[slot];
    return source ? source.texts.text(this.textCode(source)) : this.own.text(slot);
  }

  code(slot: number, dictionary: Dictionary): number {
    const source = this.sources[slot];
    if (!source) return this.own.code(slot, dictionary);
    const code = this.textCode(source);
    const known = source.recoded.get(dictionary) ?? source.recoded.set(dictionary, []).get(dictionary)!;
    known[code] ??= dictionary.codeOf(source.texts.text(code));
    return known[code];
  }

  repeats(slot: number): boolean {
    const source = this.sources[slot];
    if (!source) return this.own.repeats(slot);
    const last = this.asked[slot];
    this.asked[slot] = this.textCode(source);
    return last === this.asked[slot];
  }

  number(slot: number): number {
    const source = this.sources[slot];
    if (!source) return this.own.number(slot);
    return this.textCode(source) === 0 ? Number.NaN : (source.numbers[this.keys[source.link]!] ?? Number.NaN);
  }

  isTyped(slot: number): boolean {
    return slot in this.sources || this.own.isTyped(slot);
  }
}
