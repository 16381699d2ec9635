import { aboutFile, InputError, quote } from "../input/errors.ts";
import { remembered } from "../numeric/memory.ts";
import { total } from "../numeric/total.ts";
import { counted, grouped, percent, someOf } from "../text/figures.ts";

export interface LeftOut {
  reason: string;
  lines: number;
  /** The first such line. */
  example: string;
  /** What they would have added to the sales. Rows that are no order lines have neither. */
  units?: number;
  revenue?: number;
}

/** Units that do not count, at their price in a currency that is a code in the raw lines. */
export interface LostUnits {
  units: number;
  price: number;
  currency: number;
}

/** Whatever moves units or revenue by more than this share is a warning. */
export const NOTICEABLE = 0.01;

export interface Place {
  file: string;
  row: number;
}

export const UNREADABLE = {
  row: "malformed row",
  date: "no readable date",
  quantity: "no readable quantity",
  order: "no such date",
  join: "no row in the table of orders",
};
export const NO_SALE = {
  void: "order marked cancelled, refunded, failed or draft",
  unpaid: "order not paid",
  returned: "order returned",
};
const IN_PART = "units cancelled or returned from a line that stays";
export const NOTE = "a title or note, not an order line";
export const NO_SKU = "no sku";
/** More rows than this with no date and no sku are not a file's trimmings. */
const NOTES_A_FILE = 5;

const exampleOf = (file: string, row: number, text?: string) =>
  `${file} row ${row}${text ? `: ${text.length > 60 && text.includes(". ") ? text : quote(text)}` : ""}`.trimStart();

/** What is left out for one reason. */
class Loss {
  units = 0;
  /** The lines of each status or item, until there are too many to show. */
  readonly causes = new Map<string, number>();
  private readonly revenues = new Map<number, number>();

  add({ units, price, currency }: LostUnits, cause = ""): void {
    this.units += units;
    this.revenues.set(currency, (this.revenues.get(currency) ?? 0) + (Math.abs(units * price) || 0));
    if (cause && (this.causes.size < 1000 || this.causes.has(cause)))
      this.causes.set(cause, (this.causes.get(cause) ?? 0) + 1);
  }

  revenue(rates: number[]): number {
    return total([...this.revenues], ([currency, revenue]) => revenue * (rates[currency] ?? 1) || 0);
  }
}

/** Counts every line that is left out, by its reason. */
export class Ledger {
  private readonly byFile = new Map<string, Map<string, LeftOut>>();
  private readonly reasons = new Map<string, LeftOut>();
  private readonly losses = new Map<string, Loss>();
  /** What each currency is in the main one. */
  rates: number[] = [];

  /** Counts units that go from a line that stays. */
  takeOff(goods: LostUnits, reason = IN_PART, cause = ""): void {
    remembered(this.losses, reason, () => new Loss()).add(goods, cause);
  }

  leaveOut(reason: string, { file, row }: Place, cell?: () => string, goods?: LostUnits): void {
    if (goods) this.takeOff(goods, reason, cell?.());
    const first = (name: string) => () => ({ reason, lines: 0, example: exampleOf(name, row, cell?.()) });
    const own = remembered(this.byFile, file, () => new Map());
    remembered(own, reason, first("")).lines++;
    remembered(this.reasons, reason, first(file)).lines++;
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
        `${message} That is more than a tenth. Correct the file or name the right columns, or pass --allow-unreadable to go on without them.`,
        "allowUnreadable",
      );
    if (count > 0) warn(message);
  }

  /** One for each reason that takes a noticeable share, or for the largest if only all together do. `mends` are by reason. */
  lossWarnings(kept: { units: number; revenue: number }, mends: Record<string, string>): string[] {
    const losses = [...this.losses].map(([reason, loss]) => ({ reason, loss, revenue: loss.revenue(this.rates) }));
    const allUnits = kept.units + total(losses, ({ loss }) => loss.units);
    const allRevenue = kept.revenue + total(losses, ({ revenue }) => revenue);
    const shares = losses
      .map((one) => ({ ...one, ofUnits: one.loss.units / allUnits, ofRevenue: one.revenue / allRevenue || 0 }))
      .map((one) => ({ ...one, share: Math.max(one.ofUnits, one.ofRevenue) }))
      .sort((a, b) => b.share - a.share);
    const isMuch = total(shares, ({ share }) => share) > NOTICEABLE;
    return shares
      .filter(({ share }, at) => share > NOTICEABLE || (at === 0 && isMuch))
      .map(({ reason, loss, ofUnits, ofRevenue }) => {
        const causes = [...loss.causes]
          .sort((a, b) => b[1] - a[1])
          .map(([cause, lines]) => `${quote(cause)} (${counted(lines, "line")})`);
        const money = ofRevenue > 0 ? ` and ${percent(ofRevenue)} of the revenue` : "";
        const detail = reason in mends && causes.length > 0 ? `. These are ${someOf(causes, 4)}` : "";
        return `Left out ${percent(ofUnits)} of the units${money}: ${reason}${detail}. ${mends[reason] ?? ""}`.trim();
      });
  }

  list(): LeftOut[] {
    return [...this.reasons.values()]
      .map((entry) => {
        const loss = this.losses.get(entry.reason);
        return loss
          ? { ...entry, units: loss.units, revenue: Math.round(100 * loss.revenue(this.rates)) / 100 }
          : entry;
      })
      .sort((a, b) => b.lines - a.lines);
  }
}
