/** What a book comes to: its orders less their cancellations, and the locker's stock. */
import { groupedBy } from "../numeric/order.ts";
import { total } from "../numeric/total.ts";
import { Book, type Cancellation, type Fact, type Order, orderKey, type Truck, type Units } from "./book.ts";

/** Each line's units that each cancellation takes off. None takes more than is left. */
export function cancelledOf(lines: Units[], cancellations: Cancellation[]) {
  const left = lines.map(({ quantity }) => quantity);
  const taken = cancellations.flatMap((by) => {
    const wanted = new Map<string, number>();
    for (const { sku, quantity } of by.lines ?? lines) wanted.set(sku, (wanted.get(sku) ?? 0) + quantity);
    return lines.flatMap(({ sku }, line) => {
      const quantity = Math.min(left[line]!, wanted.get(sku) ?? 0);
      wanted.set(sku, (wanted.get(sku) ?? 0) - quantity);
      left[line]! -= quantity;
      return quantity > 0 ? { by, line, sku, quantity } : [];
    });
  });
  return { left, taken };
}

/** Finds an order's cancellations, earliest first, by either of its ids. */
export function cancellationFinder(book: Book): (order: Pick<Order, "order" | "alias">) => Cancellation[] {
  const byOrder = groupedBy(book.all("cancellation"), ({ order }) => orderKey(order));
  return ({ order, alias = order }) =>
    [...new Set([order, alias].map(orderKey))].flatMap((id) => byOrder.get(id) ?? []).sort((a, b) => a.at - b.at);
}

export function ordersIn(book: Book) {
  const find = cancellationFinder(book);
  return book.all("order").map((order) => {
    const cancellations = find(order);
    const { left, taken } = cancelledOf(order.lines, cancellations);
    const stands = left.some((units) => units > 0);
    return { order, cancellations, left, taken, stands, waits: stands && !order.sameDay && !order.isSent };
  });
}

export const orderCount = (book: Book) => book.opening.orders + total(ordersIn(book), ({ stands }) => Number(stands));

/**
 * A truck that nobody has confirmed counts as having arrived on time, once another is loaded after it was due. `loading` is
 * the time of one that is about to be.
 */
export function trucksIn(book: Book, loading?: number) {
  const trucks = book.all("truck");
  const latest = loading ?? trucks.at(-1)?.at ?? 0;
  return trucks.map((truck: Truck) => {
    const [departure, arrival] = [book.get("departure", truck.manifest), book.get("arrival", truck.manifest)];
    const isFollowed = truck.at < latest;
    const arrivedAt = arrival?.at ?? (isFollowed && truck.due <= latest ? truck.due : undefined);
    const status = arrival ? "arrived" : arrivedAt !== undefined ? "assumed" : departure ? "departed" : "called";
    const load = arrival?.load ?? departure?.load ?? truck.load;
    return {
      truck,
      departure,
      arrival,
      arrivedAt,
      status,
      load,
      isOnItsWay: departure !== undefined || isFollowed,
    } as const;
  });
}

/** At one moment, trucks arrive, then orders are served and cancelled, and then the shelf is counted. */
const RANKS = { truck: 0, order: 1, cancellation: 2, count: 3 };
type Move = Units & { at: number; by: keyof typeof RANKS };

function movesIn(book: Book, trucks: ReturnType<typeof trucksIn>): Move[] {
  const moves = (rows: Units[], sign: number, at: number, by: Move["by"]) =>
    rows.map(({ sku, quantity }) => ({ sku, quantity: sign * quantity, at, by }));
  return [
    ...trucks.flatMap(({ truck, load, arrivedAt }) =>
      arrivedAt === undefined
        ? []
        : [...moves(truck.takeBack, -1, arrivedAt, "truck"), ...moves(load, 1, arrivedAt, "truck")],
    ),
    ...ordersIn(book)
      .filter(({ order }) => order.sameDay)
      .flatMap(({ order, taken }) => [
        ...moves(order.lines, -1, order.at, "order"),
        ...taken.flatMap((one) =>
          one.by.restock ? moves([one], 1, Math.max(order.at, one.by.at), "cancellation") : [],
        ),
      ]),
    ...book.all("count").flatMap(({ sku, onHand, at }) => moves([{ sku, quantity: onHand }], 1, at, "count")),
  ]
    .filter(({ at }) => at >= book.opening.at)
    .sort((a, b) => a.at - b.at || RANKS[a.by] - RANKS[b.by]);
}

/** A sale from a shelf that the book thinks is empty shows that the book was wrong, so stock stops at 0. */
function onHandAfter({ opening }: Book, moves: Move[]): Map<string, number> {
  const onHand = new Map(opening.stock.map(({ sku, quantity }) => [sku, quantity]));
  for (const { sku, quantity, by } of moves)
    onHand.set(sku, Math.max(0, quantity + (by === "count" ? 0 : (onHand.get(sku) ?? 0))));
  return onHand;
}

/** By sku. For a truck that is loaded at `loading`, later orders do not count, and what earlier trucks will fetch is gone. */
export function stockIn(book: Book, loading?: number): { sku: string; onHand: number; incoming: number }[] {
  const trucks = trucksIn(book, loading);
  const isKnown = ({ at, by }: Move) => at < (loading ?? Infinity) || by === "truck" || by === "count";
  const [onHand, incoming] = [onHandAfter(book, movesIn(book, trucks).filter(isKnown)), new Map<string, number>()];
  for (const { truck, load } of trucks.filter((one) => one.arrivedAt === undefined && one.isOnItsWay)) {
    for (const { sku, quantity } of load) incoming.set(sku, (incoming.get(sku) ?? 0) + quantity);
    for (const { sku, quantity } of loading === undefined ? [] : truck.takeBack)
      onHand.set(sku, Math.max(0, (onHand.get(sku) ?? 0) - quantity));
  }
  return [...new Set([...onHand.keys(), ...incoming.keys()])]
    .sort()
    .map((sku) => ({ sku, onHand: onHand.get(sku) ?? 0, incoming: incoming.get(sku) ?? 0 }));
}

/** A book always keeps these. */
export const LATEST_TRUCKS = 10;

/** A shorter book that comes to the same. It opens at `time`, or at the loading of a truck that has yet to arrive. */
export function openedAt(book: Book, time: number): Book {
  const [trucks, orders] = [trucksIn(book), ordersIn(book)];
  const at = Math.min(time, ...trucks.flatMap(({ truck, arrivedAt }) => (arrivedAt === undefined ? truck.at : [])));
  if (at <= book.opening.at) return new Book(book.toJSON());
  const isRecent = (...facts: (Fact | undefined)[]) => facts.some((fact) => fact && fact.at >= at);
  const kept = orders.filter(({ order, cancellations, waits }) => waits || isRecent(order, ...cancellations));
  const stock = onHandAfter(
    book,
    movesIn(book, trucks).filter((move) => move.at < at),
  );
  const facts = [
    ...kept.flatMap(({ order, cancellations }) => [order, ...cancellations]),
    ...[...book.all("cancellation"), ...book.all("count")].filter((fact) => isRecent(fact)),
    ...trucks
      .filter(
        (one, place) =>
          place >= trucks.length - LATEST_TRUCKS || one.truck.due >= at || isRecent(one.departure, one.arrival),
      )
      .flatMap(({ truck, departure, arrival }) => [truck, departure, arrival].filter((fact) => fact !== undefined)),
  ];
  const opening = {
    at,
    orders: orderCount(book) - total(kept, ({ stands }) => Number(stands)),
    stock: [...stock].map(([sku, quantity]) => ({ sku, quantity })),
  };
  return new Book({ opening, facts });
}
