/** The cells that are an order's and not a line's. Many exports write them on its first line only. */

import { quote } from "../input/errors.ts";
import { TOTAL } from "../table/header.ts";
import type { Rows } from "../table/rows.ts";
import { applying } from "../text/figures.ts";
import { isRounded, said } from "./codes.ts";
import { isoDate, readDate, withClock } from "./dates.ts";
import { type Export, SLOT } from "./export.ts";
import { PLACE_PARTS } from "./places.ts";
import type { RawLines } from "./raw-lines.ts";
import { BILLING } from "./recognition/places.ts";

/** A workbook gives a rounded id as all its digits. */
const ALL_DIGITS = /^(?=\d{16})\d{1,6}0+$/;

export class OrderCells {
  id = 0;
  /** Whether the row is of the same order as the row above, and whether it has no date of its own. */
  isSame = false;
  isUndated = false;
  dateText = "";
  date = readDate("");
  region = 0;
  shipMode = 0;
  customer = 0;
  currency = 0;
  place = 0;
  private writtenId = 0;
  /** Whether the written id is not enough to tell the order. */
  private isVague = false;
  private rounded: string | undefined;
  private readonly source: Export;
  private readonly raw: RawLines;
  private readonly hasPlace: boolean;
  private readonly hasDetails: boolean;

  constructor(source: Export, raw: RawLines) {
    const { has } = source;
    [this.source, this.raw] = [source, raw];
    this.hasPlace = PLACE_PARTS.some((part) => has[part] || has[BILLING[part]]);
    this.hasDetails = this.hasPlace || has.region || has.shipMode || has.customer || has.currency;
  }

  read(rows: Rows, sku: number): void {
    const { raw, source } = this;
    const { has } = source;
    let written = said(rows.code(SLOT.order, raw.orders));
    if (written === 0 && source.continues && rows.text(SLOT.date) === "" && !TOTAL.test(raw.skus.text(sku)))
      written = this.writtenId;
    const isRepeated = written !== 0 && written === this.writtenId;
    if (!rows.repeats(SLOT.date) || (this.isUndated && !isRepeated) || has.time) this.readDate(rows, isRepeated);
    if (!isRepeated) this.isVague = written !== 0 && this.judge(written);
    this.writtenId = written;
    const id = this.isVague ? this.idOf(rows, written) : written;
    this.isSame = id !== 0 && id === this.id;
    this.id = id;
    if (this.hasDetails) this.readDetails(rows, this.isSame);
  }

  private readDetails(rows: Rows, same: boolean): void {
    const { raw } = this;
    const { has } = this.source;
    if (has.region)
      this.region =
        said(rows.code(SLOT.region, raw.regions)) ||
        (same ? this.region : said(rows.code(SLOT.billingRegion, raw.regions)));
    if (has.shipMode) this.shipMode = said(rows.code(SLOT.shipMode, raw.shipModes)) || (same ? this.shipMode : 0);
    if (has.customer) this.customer = said(rows.code(SLOT.customer, raw.customers)) || (same ? this.customer : 0);
    if (has.currency) this.currency = said(rows.code(SLOT.currency, raw.currencies)) || (same ? this.currency : 0);
    if (this.hasPlace && !(same && this.place !== 0)) this.readPlace(rows);
  }

  private readDate(rows: Rows, same: boolean): void {
    const own = rows.text(SLOT.date);
    this.isUndated = own === "";
    const text =
      own && this.source.has.time ? withClock(own, rows.text(SLOT.time)) : own || (same ? this.dateText : "");
    if (text !== this.dateText) this.date = readDate(text, this.source.table.layout.date1904);
    this.dateText = text;
  }

  /** Millions of ids pass here, so their text is made only if their last characters give cause. */
  private judge(written: number): boolean {
    const { orders } = this.raw;
    const third = orders.fromEnd(written, 3);
    const text = third === "+" || (third === "0" && orders.fromEnd(written, 9) === "0") ? orders.text(written) : "";
    const isDamaged = text !== "" && (isRounded(text) || ALL_DIGITS.test(text));
    if (isDamaged) this.rounded ??= text;
    return isDamaged || this.source.reusesIds || this.source.platform?.lineSuffix !== undefined;
  }

  private idOf(rows: Rows, written: number): number {
    const { orders, customers } = this.raw;
    const [text, suffix] = [orders.text(written), this.source.platform?.lineSuffix];
    if (isRounded(text) || ALL_DIGITS.test(text)) {
      const customer = said(rows.code(SLOT.customer, customers));
      return orders.codeOf(`${text} at ${this.dateText}${customer ? ` (${customer})` : ""}`);
    }
    if (suffix) return orders.codeOf(text.replace(suffix, ""));
    const day = this.date.dayFirst || this.date.monthFirst;
    return Number.isNaN(day)
      ? written
      : orders.codeOf(`${text} on ${this.dateText.includes("/") ? this.dateText.split(" ")[0] : isoDate(day)}`);
  }

  private readPlace(rows: Rows): void {
    const { places } = this.raw;
    const part = (slot: number) => said(rows.code(slot, places.parts));
    const { country, state, city, postcode, billingCountry, billingState, billingCity, billingPostcode } = SLOT;
    this.place = places.codeOf(part(country), part(state), part(city), part(postcode));
    this.place ||= places.codeOf(part(billingCountry), part(billingState), part(billingCity), part(billingPostcode));
  }

  warnings(): string[] {
    return applying([
      this.rounded
        ? `A spreadsheet has rounded order ids, such as ${quote(this.rounded)}, so lines count as one order only if they have the same time. For the true orders, export the file again and do not save it from a spreadsheet.`
        : this.source.reusesIds &&
          `The numbers in ${quote(this.source.columns.order)} come again on other days, so an order is its number and its day.`,
    ]);
  }
}
