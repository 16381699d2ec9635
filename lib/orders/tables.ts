/** Tells which of the tables given hold order lines, and joins the others to those by their keys. */

import { aboutFile, inFile, quote } from "../input/errors.ts";
import { bareName } from "../input/suggest.ts";
import { remembered } from "../numeric/memory.ts";
import { groupedBy } from "../numeric/order.ts";
import type { ByteSource } from "../table/bytes.ts";
import { openParts } from "../table/open.ts";
import { type FileOptions, sampleOf, type Table, type Warn } from "../table/table.ts";
import { someOf } from "../text/figures.ts";
import { JoinedTable, Lookup, type NamedTable } from "./join.ts";
import { dateColumns } from "./recognition/by-cells.ts";
import { knownNames } from "./recognition/by-name.ts";
import { isKey } from "./recognition/evidence.ts";
import type { Findings } from "./recognition/findings.ts";
import { firstLook, hasItems } from "./recognition/recognise.ts";
import { type Level, SAMPLE_ROWS, Sample } from "./recognition/sample.ts";
import type { ColumnChoices, Role } from "./roles.ts";
import { meaningOf } from "./statuses.ts";
import { unfolded } from "./unfold.ts";

export type TableOptions = FileOptions & { columns?: ColumnChoices | undefined };

export interface LineTable {
  name: string;
  /** Tables that came in one file share this. */
  source: object;
  joined: JoinedTable;
  /** Whether all its lines are returns, as its name says. */
  reverses: boolean;
}

interface Candidate extends NamedTable {
  source: ByteSource;
  /** The sheet's, the entry's or the file's own name. */
  title: string;
  /** Whether it is the whole file, the file's main table or one like it, or another. */
  standing: "file" | "main" | "spare" | "notes";
  look: Findings;
}

const OF_PRODUCTS = /produ|catalog|inventor|stock|sku|arti|variant|price|menu|urun/;

/** With a row for each line. */
export async function sampled(given: Table, choices: ColumnChoices): Promise<Omit<NamedTable, "name">> {
  const sample = new Sample(given.layout.header, await sampleOf(given, SAMPLE_ROWS));
  const named = Object.values(choices).flatMap((name) => (name ? sample.called(name) : []));
  const table = unfolded(given, sample.rows, (column) => named.includes(column));
  return {
    table,
    sample: table === given ? sample : new Sample(table.layout.header, await sampleOf(table, SAMPLE_ROWS)),
  };
}

export async function tablesOf(name: string, source: ByteSource, options: TableOptions, warn: Warn) {
  const choices = options.columns ?? {};
  const opening = openParts(source, knownNames(choices), options, (text) => warn(aboutFile(name, text)), true);
  const candidates: Candidate[] = [];
  for (const { part, table, spare } of await inFile(name, opening)) {
    const whole = name && part ? `${name} (${part})` : name || part;
    const own = await inFile(whole, sampled(table, choices));
    const applying = Object.entries(choices).filter(([, column]) => !column || own.sample.called(column).length > 0);
    candidates.push({
      ...own,
      name: whole,
      source,
      title: (part || name).replace(/^.*[\\/]|(\.\w{2,7})+$/g, ""),
      standing: spare ?? (part ? "main" : "file"),
      look: firstLook(own.sample, Object.fromEntries(applying)),
    });
  }
  return candidates;
}

const isReturns = ({ title }: Candidate) => meaningOf(title.replace(/(s|n|ler)$/i, "")) === "reversal";
const known = ({ look }: Candidate) => Object.keys(look.found).length;
const headerOf = ({ sample }: Candidate) => sample.names.join();

function holdsLines(one: Candidate, all: Candidate[]): boolean {
  const { look, title } = one;
  if (!hasItems(look)) return false;
  if (!look.has("order")) {
    const isDated = look.has("date") || dateColumns(look).length > 0;
    const isProducts =
      isKey(look.items()) && (OF_PRODUCTS.test(bareName(title)) || !look.has("date")) && all.length > 1;
    return isDated && !(isProducts && !look.has("quantity"));
  }
  // A table of orders may name what is in each.
  const hasLines = (other: Candidate) =>
    headerOf(other) !== headerOf(one) && hasItems(other.look) && other.look.has("order") && !other.look.has("date");
  return !(look.has("date") && isKey(look.cells("order")) && all.some(hasLines));
}

/** Of one file's tables of lines: its main one, those with nearly the same columns, and its returns. */
function linesToRead(lines: Candidate[]): Candidate[] {
  const isMain = ({ standing }: Candidate) => standing === "file" || standing === "main";
  const best = lines.find(isMain) ?? lines.toSorted((a, b) => known(b) - known(a))[0]!;
  const isAlike = ({ sample: { names } }: Candidate) =>
    names.filter((name) => best.sample.names.includes(name)).length >=
    0.8 * Math.max(names.length, best.sample.names.length);
  return lines.filter((one) => isMain(one) || isAlike(one) || isReturns(one));
}

/** The keys that a line has, in the order of joining: a customer's is more often the order's. */
const KEYS: [Role, Level][] = [
  ["order", "order"],
  ["customer", "customer"],
  ["sku", "product"],
  ["productId", "product"],
  ["name", "product"],
];

/** The column of `other` that a key called `name` refers to. */
function keyIn({ look, sample, title }: Candidate, name: string, role: Role, level: Level): number | undefined {
  if (level !== "order" && look.has("order")) return undefined;
  const stem = name.replace(/(id|no|number|code|key)$/, "");
  const isNamedSo = stem.length > 2 && bareName(title).includes(stem);
  const isOrders = level === "order" && !hasItems(look) && look.has("date") && !/custom|user|produ/i.test(title);
  return [
    sample.names.indexOf(name),
    look.found[role] ?? -1,
    isNamedSo || isOrders ? sample.names.indexOf("id") : -1,
  ].find((column) => column >= 0 && (level === "product" || isKey(sample.cells(column))));
}

class Joiner {
  readonly used = new Set<Candidate>();
  private readonly groups: Candidate[][];
  private readonly lookups = new Map<string, Lookup>();

  constructor(others: Candidate[]) {
    // The table that says most about an order comes first, and so gives its date.
    this.groups = [...groupedBy(others, headerOf).values()].sort((a, b) => known(b[0]!) - known(a[0]!));
  }

  async join(lines: Candidate, choices: ColumnChoices): Promise<JoinedTable> {
    const [joined, left] = [new JoinedTable(lines.table, lines.sample), new Set(this.groups)];
    for (const [role, level] of left.size > 0 ? KEYS : []) {
      const from = (role === "customer" ? firstLook(joined.sample, choices) : lines.look).found[role];
      for (const group of from === undefined ? [] : left) {
        const key = keyIn(group[0]!, joined.sample.names[from!]!, role, level);
        if (key === undefined) continue;
        const id = `${this.groups.indexOf(group)} ${level} ${key}`;
        const lookup = remembered(this.lookups, id, () => new Lookup(group, level, key));
        // A list of returns, or of products with a cost, may cover few of the lines.
        const least = level === "order" && !isReturns(group[0]!) ? 0.2 : 0;
        if (!(await inFile(group[0]!.name, joined.join(lookup, from!, least)))) continue;
        left.delete(group);
        for (const one of group) this.used.add(one);
      }
    }
    return joined;
  }
}

export async function lineTables(all: Candidate[], choices: ColumnChoices, warn: Warn): Promise<LineTable[]> {
  const found = all.filter((one) => holdsLines(one, all));
  const lines = [...groupedBy(found, ({ source }) => source).values()].flatMap(linesToRead);
  const joiner = new Joiner(all.filter((one) => !found.includes(one)));
  const joins = new Map<Candidate, JoinedTable>();
  for (const one of lines) joins.set(one, await joiner.join(one, choices));

  // A file that looks like orders and joins nothing is tried as lines, so that it is refused with the cause.
  const isOwed = ({ standing, look, source }: Candidate) =>
    (standing === "file" || standing === "main") &&
    (lines.length === 0 ||
      (![...lines, ...joiner.used].some((one) => one.source === source) &&
        (look.has("quantity") || dateColumns(look).length > 0 || look.has("date")) &&
        !hasItems(look)));
  const rest = all.filter((one) => !joins.has(one) && !joiner.used.has(one));
  for (const one of rest.filter(isOwed)) joins.set(one, new JoinedTable(one.table, one.sample));
  const unread = rest.filter((one) => !joins.has(one) && one.standing !== "notes");
  const names = (tables: Candidate[]) => someOf(tables.map(({ name }) => quote(name.slice(-60))));
  const [rivals, strays] = [unread.filter((one) => found.includes(one)), unread.filter((one) => !found.includes(one))];
  if (rivals.length > 0)
    warn(
      `${names(lines)} is read, and not ${names(rivals)}, which has other columns. Pass --sheet to choose a sheet, or give the table as a file of its own.`,
    );
  if (strays.length > 0)
    warn(`${names(strays)} is not read: it holds no order lines, and no key of the lines is in it.`);
  return all
    .filter((one) => joins.has(one))
    .map((one) => {
      const reverses = all.length > 1 && isReturns(one);
      if (reverses) warn(aboutFile(one.name, "By its name, its lines are read as returns."));
      return { name: one.name, source: one.source, joined: joins.get(one)!, reverses };
    });
}

/** The columns that a flag could name in a file. */
export async function columnsIn(source: ByteSource, { decimal, encoding, sheet }: FileOptions = {}): Promise<string[]> {
  const tables = await tablesOf("", source, { decimal, encoding, sheet }, () => {});
  return tables.filter(({ standing }) => standing !== "notes").flatMap(({ sample }) => sample.header.filter(Boolean));
}
