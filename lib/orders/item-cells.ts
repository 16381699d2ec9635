/** The cells that say which item a line is for, and what kind of thing that is. */
import { quote } from "../input/errors.ts";
import { Pairs } from "../numeric/pairs.ts";
import { Dictionary, onceEach } from "../table/dictionary.ts";
import type { Rows } from "../table/rows.ts";
import { applying, counted, someOf } from "../text/figures.ts";
import { isRounded, itemKey, type KeySource, unwrapped } from "./codes.ts";
import { type Export, SLOT } from "./export.ts";
import type { ItemFacts, RawLines } from "./raw-lines.ts";

const NOT_SHIPPED = /^(false|falsch|faux|falso|0|no?|n[ãa]o|nein|non)$|virtual|download|digital|service|gift ?card/i;
/** A long code that ends in many zeros was rounded if it stands for several products. */
const ENDS_IN_ZEROS = /^(?=\d{12})\d{1,7}0+$/;

export class ItemCells {
  /** The lines that were named by each thing but their sku. */
  readonly namedBy = { productId: 0, name: 0 };
  private readonly source: Export;
  private readonly raw: RawLines;
  /** The code of a sku as it is meant, or 0 if it cannot name an item. */
  private readonly soundSku: (written: number) => number;
  private readonly texts = new Dictionary();
  private readonly isUnshipped = onceEach(this.texts, (text) => NOT_SHIPPED.test(text));
  private readonly halves = new Pairs();
  private readonly wholes = new Pairs();
  private readonly keys: { sku: number; by: KeySource }[] = [];
  private readonly rounded = new Set<string>();
  private readonly merged = new Set<string>();
  /** The first variant of each item that is named by an id, and the items that have more. */
  private readonly variants = new Map<number, string>();
  private readonly mixed = new Set<number>();

  constructor(source: Export, raw: RawLines) {
    [this.source, this.raw] = [source, raw];
    this.soundSku = onceEach(raw.skus, (text) => {
      const code = unwrapped(text);
      return isRounded(code) || ENDS_IN_ZEROS.test(code) ? 0 : raw.skus.codeOf(code);
    });
  }

  /** 0 if the row names no item. */
  read(rows: Rows): number {
    const written = rows.code(SLOT.sku, this.raw.skus);
    const sound = this.soundSku(written);
    if (sound !== 0) return sound;
    const { texts, halves } = this;
    const [id, name] = [rows.code(SLOT.productId, texts), rows.code(SLOT.name, texts)];
    const at = this.wholes.add(halves.add(written, id), halves.add(name, rows.code(SLOT.variant, texts)));
    this.keys[at] ??= this.keyOf(rows);
    const { sku, by } = this.keys[at];
    if (by !== "sku") this.namedBy[by]++;
    return sku;
  }

  private keyOf(rows: Rows): { sku: number; by: KeySource } {
    const [written, id, name, variant] = [SLOT.sku, SLOT.productId, SLOT.name, SLOT.variant].map((slot) =>
      rows.text(slot),
    ) as [string, string, string, string];
    const [key, by] = itemKey(written, id, name, variant);
    const sku = this.raw.skus.codeOf(key);
    const damaged = (by === "sku" ? [written] : [written, id]).map(unwrapped).find(isRounded);
    if (damaged) (isRounded(key) ? this.merged : this.rounded).add(damaged);
    if (by === "productId" || ENDS_IN_ZEROS.test(key)) {
      const kind = by === "sku" ? name : variant;
      if (!this.variants.has(sku)) this.variants.set(sku, kind);
      else if (this.variants.get(sku) !== kind) by === "sku" ? this.merged.add(key) : this.mixed.add(sku);
    }
    if (sku !== 0 && by !== "sku") this.raw.factsOf(sku).namedBy ??= by;
    return { sku, by };
  }

  /** Notes what a sold line says about its item. */
  learn(rows: Rows, sku: number): void {
    const { has } = this.source;
    const facts: ItemFacts = this.raw.factsOf(sku);
    if (has.name && !facts.name) facts.name = rows.code(SLOT.name, this.raw.names);
    if (has.isShipped) {
      const mark = rows.code(SLOT.isShipped, this.texts);
      if (mark !== 0) facts[this.isUnshipped(mark) ? "unshippedLines" : "shippedLines"]++;
      facts.isListed ||= !has.vendor || rows.code(SLOT.vendor, this.texts) !== 0;
    }
    if (has.size && this.source.headers.size!.match(/volume/i)) facts.volume ||= rows.number(SLOT.size);
    else if (has.size) facts.size ||= rows.number(SLOT.size);
    else if (has.length) facts.volume ||= rows.number(SLOT.length) * rows.number(SLOT.width) * rows.number(SLOT.height);
  }

  warnings(): string[] {
    const some = (codes: Iterable<string>) => someOf([...codes].map(quote), 3);
    const mend = "For the true codes, export the file again and do not save it from a spreadsheet.";
    const mixed = [...this.mixed].map((sku) => this.raw.skus.text(sku));
    return applying([
      this.rounded.size > 0 &&
        `A spreadsheet has rounded item codes, such as ${some(this.rounded)}, so those items go by their ids or names. ${mend}`,
      this.merged.size > 0 &&
        `A spreadsheet has rounded item codes, such as ${some(this.merged)}, so each may stand for several products. ${mend}`,
      mixed.length > 0 &&
        `Variants that lack a sku are planned as one item under their product's id (${counted(mixed.length, "product")}, such as ${some(mixed)}). Pass --product-id-column none to go by name and variant.`,
    ]);
  }
}
