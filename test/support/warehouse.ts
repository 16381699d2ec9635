/** A warehouse that keeps its own books, and does each day what `manifest` says. */
import { makeManifest } from "../../lib/index.ts";
import { stampOf } from "./plain-shop.ts";

/** `lines` are in time order from day `first`, and those with the mode "Same Day" want the locker. */
export function runByManifest(plan, lines, first, end) {
  const [{ stock: planned, lane }] = plan.regions;
  const onHand = Object.fromEntries(planned.map(({ sku, stockTarget }) => [sku, stockTarget]));
  const moved = { premiumServed: 0, regularUnits: 0, refilled: 0, trucks: 0, longestWait: 0 };
  const departures = [];
  let [coming, waiting, next] = [[], [], 0];
  const land = (time) => {
    for (const { sku, quantity } of coming.filter((one) => one.time <= time)) onHand[sku] += quantity;
    coming = coming.filter((one) => one.time > time);
  };
  for (let day = first; !(departures.at(-1)?.time >= end && departures.at(-1).trigger === "calendar"); day++) {
    const now = day + Number.parseInt(lane.departureTime, 10) / 24;
    for (; lines[next]?.time < now; next++) {
      const { time, sku, quantity, mode } = lines[next];
      land(time);
      const served = mode === "Same Day" ? Math.min(quantity, onHand[sku] ?? 0) : 0;
      if (served > 0) onHand[sku] -= served;
      moved.premiumServed += served;
      if (served < quantity) waiting.push({ time, sku, quantity: quantity - served });
    }
    land(now);
    const incoming = (sku) => coming.reduce((sum, one) => sum + (one.sku === sku ? one.quantity : 0), 0);
    const [truck] = makeManifest({
      plan,
      on: stampOf(day).slice(0, 10),
      stock: planned.map(({ sku }) => ({ sku, onHand: onHand[sku], incoming: incoming(sku) })),
      openOrders: waiting.map(({ time, sku, quantity }) => ({ sku, quantity, date: stampOf(time) })),
    }).regions;
    if (!truck.ship || now === first) continue;
    departures.push({ ...truck, time: now });
    coming.push(...truck.load.map((line) => ({ ...line, time: now + lane.transitTime })));
    moved.refilled += truck.load.reduce((sum, { quantity }) => sum + quantity, 0);
    moved.regularUnits += truck.waiting.units;
    moved.trucks += truck.trucks;
    if (waiting.length > 0) moved.longestWait = Math.max(moved.longestWait, now + lane.transitTime - waiting[0].time);
    waiting = [];
  }
  return { moved, departures };
}
