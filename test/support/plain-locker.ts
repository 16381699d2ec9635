/** What a locker's events and manifests imply, worked out plainly. It shares no code with the service. */

/** `events` are as they are sent, and `manifests` are `Truck Due` details. */
export function impliedBy(events, manifests, transitDays) {
  const of = (type) =>
    events
      .filter((event) => event["detail-type"] === type)
      .map(({ detail }) => ({ ...detail, at: Date.parse(detail.at) }));
  const orders = [...new Map(of("Order Placed").map((order) => [order.order, order])).values()];
  const cancelledAt = (order) => of("Order Cancelled").find((one) => one.order === order.order)?.at;
  const [steps, incoming] = [[], {}];
  const lastLoading = Math.max(...manifests.map(({ at }) => Date.parse(at)));
  for (const { manifest, at, load, takeBack } of manifests) {
    const [left, came] = ["Truck Departed", "Truck Arrived"].map((type) =>
      of(type).find((one) => one.manifest === manifest),
    );
    const [due, isLast] = [Date.parse(at) + transitDays * 86_400_000, Date.parse(at) === lastLoading];
    const [arrival, carried] = [
      came?.at ?? (!isLast && due <= lastLoading ? due : undefined),
      came?.load ?? left?.load ?? load,
    ];
    if (arrival !== undefined) {
      for (const { sku, quantity } of takeBack) steps.push([arrival, 0, sku, (units) => units - quantity]);
      for (const { sku, quantity } of carried) steps.push([arrival, 0, sku, (units) => units + quantity]);
    } else if (left || !isLast)
      for (const { sku, quantity } of carried) incoming[sku] = (incoming[sku] ?? 0) + quantity;
  }
  for (const order of orders.filter(({ sameDay }) => sameDay))
    for (const { sku, quantity } of order.lines) {
      steps.push([order.at, 1, sku, (units) => units - quantity]);
      if (cancelledAt(order)) steps.push([cancelledAt(order), 2, sku, (units) => units + quantity]);
    }
  for (const { at, stock } of of("Stock Counted"))
    for (const { sku, onHand } of stock) steps.push([at, 3, sku, () => onHand]);
  const onHand = {};
  for (const [, , sku, step] of steps.sort((a, b) => a[0] - b[0] || a[1] - b[1]))
    onHand[sku] = Math.max(0, step(onHand[sku] ?? 0));
  const regular = orders.filter(({ sameDay }) => !sameDay);
  return {
    stock: held(
      Object.keys({ ...onHand, ...incoming }).map((sku) => ({
        sku,
        onHand: onHand[sku] ?? 0,
        incoming: incoming[sku] ?? 0,
      })),
    ),
    orders: orders.filter((order) => !cancelledAt(order)).length,
    regular: { standing: regular.filter((order) => !cancelledAt(order)).length, all: regular.length },
  };
}

export const held = (stock) =>
  stock.filter(({ onHand, incoming }) => onHand + incoming > 0).sort((a, b) => (a.sku < b.sku ? -1 : 1));
