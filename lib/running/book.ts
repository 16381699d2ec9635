/**
 * A running locker's book: the set of its events and of the trucks that it has called. Adding a fact twice, or facts in
 * any order, gives the same book. Times are milliseconds since 1970.
 */
import type { Trigger } from "../locker/leave.ts";

export interface Units {
  sku: string;
  quantity: number;
}

export interface Order {
  type: "order";
  order: string;
  alias?: string | undefined;
  at: number;
  sameDay: boolean;
  lines: (Units & { price?: number | null | undefined })[];
  /** A regular order that a truck has taken, or that went by parcel. */
  isSent?: boolean;
}

export interface Cancellation {
  type: "cancellation";
  order: string;
  at: number;
  lines?: Units[] | undefined;
  restock: boolean;
}

export interface Count {
  type: "count";
  at: number;
  sku: string;
  onHand: number;
}

export interface Truck {
  type: "truck";
  manifest: string;
  /** Its loading time, the shop's date of that, and when it should arrive. */
  at: number;
  on: string;
  due: number;
  trigger: NonNullable<Trigger>;
  trucks: number;
  orders: number;
  load: Units[];
  takeBack: Units[];
}

export interface Notice {
  type: "departure" | "arrival";
  manifest: string;
  at: number;
  load?: Units[] | undefined;
}

export type Fact = Order | Cancellation | Count | Truck | Notice;
type OfType<Type> = Type extends Notice["type"] ? Notice : Extract<Fact, { type: Type }>;

/** What the facts before `at` came to. Those facts are in an older book, or are forgotten. */
export interface Opening {
  at: number;
  orders: number;
  stock: Units[];
}

/** Shopify's exports write #1001 for the order that other systems call 1001. */
export const orderKey = (id: string) => id.replace(/^#/, "");

function keyOf(fact: Fact): string {
  if (fact.type === "count") return `count ${fact.sku}`;
  if (fact.type === "order") return `order ${orderKey(fact.order)}`;
  if (fact.type !== "cancellation") return `${fact.type} ${fact.manifest}`;
  return `cancellation ${JSON.stringify([orderKey(fact.order), fact.lines && [fact.at, fact.lines]])}`;
}

/** Of two facts about one thing: the later count, and otherwise the earlier fact. Their text breaks a tie. */
function winnerOf(a: Fact, b: Fact): Fact {
  const textOf = (fact: Fact) => JSON.stringify({ ...fact, isSent: undefined });
  const isFirst = a.at === b.at ? textOf(a) <= textOf(b) : a.at < b.at !== (a.type === "count");
  const isSent = [a, b].some((fact) => fact.type === "order" && fact.isSent);
  return { ...(isFirst ? a : b), ...(isSent && { isSent }) };
}

export interface StoredBook {
  opening: Opening;
  facts: Fact[];
  late: Fact[];
  isBehind: boolean;
}

export class Book {
  readonly opening: Opening;
  /** Facts that belong before the opening, and so wait for the older book. */
  readonly late: Fact[];
  /** Whether some fact needs the older book. */
  isBehind: boolean;
  private readonly facts: Map<string, Fact>;

  constructor({
    opening = { at: 0, orders: 0, stock: [] },
    facts = [],
    late = [],
    isBehind,
  }: Partial<StoredBook> = {}) {
    [this.opening, this.late, this.isBehind] = [opening, late, isBehind === true];
    this.facts = new Map(facts.map((fact) => [keyOf(fact), fact]));
  }

  toJSON(): StoredBook {
    return { opening: this.opening, facts: [...this.facts.values()], late: this.late, isBehind: this.isBehind };
  }

  add(fact: Fact): void {
    const [key, { at: opened }] = [keyOf(fact), this.opening];
    const known = this.facts.get(key);
    const isNotice = fact.type === "departure" || fact.type === "arrival";
    const isEarly = (isNotice ? Math.min(fact.at, this.get("truck", fact.manifest)?.at ?? 0) : fact.at) < opened;
    const isStray = opened > 0 && !known && fact.type === "cancellation" && !this.get("order", orderKey(fact.order));
    this.isBehind ||= isEarly || isStray;
    if (isEarly && (isNotice || !known)) this.late.push(fact);
    else this.facts.set(key, known ? winnerOf(known, fact) : fact);
  }

  /** A truck that is called now, though its loading time may be before the opening. */
  enter(truck: Truck): void {
    this.facts.set(keyOf(truck), truck);
    this.isBehind ||= truck.at < this.opening.at;
  }

  /** Takes in a newer book. What is older than this one's opening is dropped. */
  addAll(newer: Book): void {
    for (const fact of [...newer.all("truck"), ...newer.facts.values(), ...newer.late]) this.add(fact);
    [this.late.length, this.isBehind] = [0, false];
  }

  get<Type extends "order" | "truck" | Notice["type"]>(type: Type, id: string): OfType<Type> | undefined {
    return this.facts.get(`${type} ${id}`) as OfType<Type> | undefined;
  }

  /** In time order. Shorter keys come first in a tie, so that order 999 precedes order 1000. */
  all<Type extends Fact["type"]>(type: Type): OfType<Type>[] {
    return [...this.facts]
      .filter(([, fact]) => fact.type === type)
      .sort(([a, one], [b, other]) => one.at - other.at || a.length - b.length || (a < b ? -1 : 1))
      .map(([, fact]) => fact as OfType<Type>);
  }
}
