/** A month of the sample shop as a running locker. The script is the shop's checkout and its warehouse. */
import { readFileSync } from "node:fs";
import { type Locker, type LockerEvent, ShipfoldClient } from "../cli/client/index.ts";
import type { Envelope } from "../cli/local/bus.ts";
import { packageFile } from "../cli/package-files.ts";
import { hashOf } from "../lib/numeric/hash.ts";
import { isoTime } from "../lib/orders/dates.ts";
import type { Demand } from "../lib/orders/history.ts";
import { historyFor } from "../lib/orders/request.ts";
import type { Units } from "../lib/running/book.ts";
import { DAY } from "../lib/running/clock.ts";
import { csvLine } from "../lib/table/csv.ts";

export const SETTINGS = {
  regularBy: "parcel" as const,
  orderFee: 4.99,
  deliveryCost: 6.5,
  lockerCapacity: 120,
  shipmentCost: 15,
  departures: "mon,thu",
  transitTime: 0.5,
  currency: "£",
};
/** The locker is not told this, and has to learn it. */
const WANTING_SAME_DAY = 0.3;
const DAYS = 28;

export const exportOf = (lines: Demand[]) =>
  Buffer.from(
    csvLine(["date", "order", "sku", "name", "quantity", "price", "ship mode"]) +
      lines
        .map((line) =>
          csvLine([
            isoTime(line.time),
            line.order,
            line.sku,
            line.name ?? "",
            line.quantity,
            line.price,
            line.premium ? "Same Day" : "",
          ]),
        )
        .join(""),
  );

/** Leeds's orders, moved by whole weeks so that the last four lie ahead: the local clock only goes forward. */
async function sampleShop() {
  const content = readFileSync(packageFile("samples/baskets.csv"));
  const { lines, end } = await historyFor([{ name: "", content }], { area: ["Leeds"] });
  const shift = 7 * Math.ceil((Date.now() / DAY + 1 - (end - DAYS)) / 7);
  return { start: end - DAYS + shift, lines: lines.map((line) => ({ ...line, time: line.time + shift })) };
}

export async function runMonth(endpoint: string, onEvent: (event: Envelope) => void = () => {}) {
  const [client, { start, lines }] = [new ShipfoldClient({ endpoint }), await sampleShop()];
  const timeOf = (day: number) => new Date(Math.round(day * DAY)).toISOString();
  const heard: Envelope[] = [];
  async function moveTo(day: number): Promise<Envelope[]> {
    await fetch(`${endpoint}/local/clock`, { method: "POST", body: JSON.stringify({ now: timeOf(day) }) });
    const all: Envelope[] = await (await fetch(`${endpoint}/local/events`)).json();
    const nameOf = ({ detail }: Envelope) => detail.manifest ?? detail.planVersion;
    const news = all.filter(
      (one) => one.detail.locker === "leeds" && !heard.some((old) => nameOf(old) === nameOf(one)) && heard.push(one),
    );
    news.forEach(onEvent);
    return news.filter((one) => one["detail-type"] === "Truck Due");
  }

  const before = lines.filter(({ time }) => time < start);
  await moveTo(start + 0.001);
  await client.putLocker("leeds", { ...SETTINGS, replanDays: DAYS, upload: await client.upload(exportOf(before)) });
  const first = (await client.waitForLocker("leeds")).plan!;
  const { stock, minBasket } = first.regions[0]!;
  const onHand = new Map(stock.map(({ sku, stockTarget }) => [sku, stockTarget]));
  const move = (rows: Units[], sign: number) => {
    for (const { sku, quantity } of rows) onHand.set(sku, (onHand.get(sku) ?? 0) + sign * quantity);
  };
  const counted = stock.map(({ sku, stockTarget }) => ({ sku, onHand: stockTarget }));
  const events: LockerEvent[] = [{ "detail-type": "Stock Counted", detail: { at: timeOf(start), stock: counted } }];
  const month = lines.filter(({ time }) => time >= start);
  const orders = [...Map.groupBy(month, ({ order }) => order)];

  let trucks: Envelope[] = [];
  for (let now = start; now < start + DAYS; now += SETTINGS.transitTime) {
    for (const [order, own] of orders.filter(
      ([, [line]]) => line!.time >= now && line!.time < now + SETTINGS.transitTime,
    )) {
      const basket = own.reduce((sum, { quantity, price }) => sum + quantity * price, 0);
      const isOffered =
        basket >= minBasket! - 1e-9 && own.every(({ sku, quantity }) => quantity <= (onHand.get(sku) ?? 0));
      const sameDay = isOffered && hashOf(order) < WANTING_SAME_DAY;
      if (sameDay) move(own, -1);
      for (const line of own) line.premium = sameDay;
      const sold = own.map(({ sku, quantity, price }) => ({ sku, quantity, price }));
      events.push({ "detail-type": "Order Placed", detail: { order, at: timeOf(own[0]!.time), sameDay, lines: sold } });
    }
    for (const { detail } of trucks) {
      move(detail.load as Units[], 1);
      const manifest = String(detail.manifest);
      events.push({ "detail-type": "Truck Departed", detail: { manifest, at: timeOf(now) } });
      events.push({ "detail-type": "Truck Arrived", detail: { manifest, at: timeOf(now + SETTINGS.transitTime) } });
    }
    await client.sendEvents("leeds", events.splice(0));
    trucks = await moveTo(now + SETTINGS.transitTime);
  }
  const locker: Locker = await client.getLocker("leeds");
  return { first, locker, heard, before, month, onHand };
}
