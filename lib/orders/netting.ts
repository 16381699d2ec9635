import type { Ledger, OrderLine } from "./lines.ts";

/** An order is looked for among this many of the latest open ones, which keeps a best seller's netting linear. */
const LOOK_BACK = 200;

/**
 * Takes each cancellation off the order that it cancels: one with the same order id, else the same customer's latest
 * of that size, else their latest. Lines must be in time order. Orders cancelled in full stay, with quantity 0.
 */
export function netCancellations(lines: OrderLine[], ledger: Ledger): OrderLine[] {
  const cancelledSkus = new Set(lines.filter((line) => line.quantity < 0).map((line) => line.sku));
  const open = new Map<string, OrderLine[]>();
  const keysOf = ({ sku, region, order, customer }: OrderLine) => ({
    order: JSON.stringify([sku, "order", order]),
    customer: JSON.stringify([sku, "customer", customer]),
    region: JSON.stringify([sku, "region", region]),
  });

  for (const line of lines) {
    if (!cancelledSkus.has(line.sku)) continue;
    const keys = keysOf(line);
    if (line.quantity > 0) {
      for (const key of Object.values(keys)) (open.get(key) ?? open.set(key, []).get(key)!).push(line);
      continue;
    }
    // Damage and stock counts are booked as negative lines with no price and no customer.
    if (line.price === 0 && line.customer === "") {
      ledger.leaveOut("stock adjustment, not a cancellation", line, line.sku);
      continue;
    }
    const orders =
      (line.order ? open.get(keys.order) : undefined) ?? open.get(line.customer ? keys.customer : keys.region) ?? [];
    while (orders.at(-1)?.quantity === 0) orders.pop();
    const exact = orders.slice(-LOOK_BACK).findLast((order) => order.quantity === -line.quantity);
    let left = -line.quantity;
    for (let at = orders.length - 1; at >= 0 && left > 0; at--) {
      const order = exact ?? orders[at]!;
      const taken = Math.min(left, order.quantity);
      order.quantity -= taken;
      left -= taken;
      if (taken > 0 && order.quantity === 0) ledger.leaveOut("order cancelled in full", order, order.sku);
    }
    const matched = left < -line.quantity;
    ledger.leaveOut(
      matched ? "cancellation, netted against its order" : "cancellation with no order in these files",
      line,
      line.sku,
    );
  }
  return lines.filter((line) => line.quantity >= 0);
}
