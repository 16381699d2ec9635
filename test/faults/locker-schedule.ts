/** A few days of one locker, with repeated, late and reordered events, and faults at up to three writes in ten. */
import assert from "node:assert/strict";
import { held, impliedBy } from "../support/plain-locker.ts";
import { faultsFor } from "./faults.ts";
import { Schedule } from "./schedule.ts";

const [HOUR, DAY, DAYS] = [3_600_000, 86_400_000, 5];
/** A Thursday. London's clocks go forward on the Sunday. */
const START = Date.UTC(2027, 2, 25);
const loadingOn = (day) => START + day * DAY + (day < 3 ? 14 : 13) * HOUR;
const iso = (moment) => new Date(Math.round(moment)).toISOString();

export async function lockerSchedule(world, seed) {
  let rate = 0;
  const schedule = new Schedule(world, {
    seed,
    duplicates: 0.2,
    // A run begins with many reads. At the full rate, few runs would get as far as their writes.
    fault: (call) =>
      random() < (/^(Get|Query)/.test(call.command) ? rate / 10 : rate) ? pick(faultsFor(call)) : undefined,
  });
  const [random, pick] = [schedule.random, (list) => schedule.pick(list)];
  schedule.now = START;
  schedule.services.settings = { ...schedule.services.settings, recentOrders: pick([undefined, 2, 6]) };
  const [id, faultRate, transitTime] = [`L${seed}`, pick([0.02, 0.05, 0.1, 0.2, 0.3]), pick([0, 0.5, 2.5])];
  const [path, skus] = [`/v1/lockers/${id}`, ["A", "B", "C"].map((sku) => `${sku}${seed}`)];
  const heard = (type) =>
    world.bus.recent
      .filter((event) => event["detail-type"] === type && event.detail.locker === id)
      .map(({ detail }) => detail);
  const manifests = () => [...new Map(heard("Truck Due").map((detail) => [detail.manifest, detail])).values()];

  /** Two sweeps at once, so that keepers overlap. As the runbook says, dead events are moved back. */
  async function run(withFaults, clients = []) {
    [rate, schedule.sweeps] = [withFaults ? faultRate : 0, 0];
    for (const { queue, body } of schedule.deadLetters.splice(0))
      if (queue === "catalogEvents") schedule.post(queue, body);
    const sweeps = withFaults ? [0, 30 * random()] : [0];
    const waking = sweeps.map((calls) =>
      schedule.after(schedule.trace.length + calls).then(() => schedule.start("sweeper", { lockersOnly: true })),
    );
    return schedule.play(Promise.all([...clients, ...waking]));
  }

  const orders = Array.from({ length: 42 }, (_, at) => ({
    date: iso(START - (1 + at) * 8 * HOUR),
    order: `x${at}`,
    sku: skus[at % 3],
    quantity: 1,
    price: 20,
  }));
  const settings = {
    lockerCapacity: 6,
    departures: "thu,sat,mon",
    departureTime: "14:00",
    promisedTime: 6,
    truckCapacity: pick([5, 500]),
  };
  rate = faultRate;
  await run(true, [
    schedule.http("PUT", path, { ...settings, transitTime, orders, replanDays: 2, shopZone: "Europe/London" }),
  ]);
  while (heard("Locker Planned").length === 0) {
    assert.ok(schedule.now < START + 2 * DAY, "The first plan never came.");
    schedule.now += HOUR;
    await run(false);
  }

  const [events, due] = [[], Array.from({ length: DAYS + 4 }, () => [])];
  function happen(day, type, detail) {
    const event = { source: "catalog", "detail-type": type, detail: { locker: id, ...detail } };
    events.push(event);
    for (let copies = pick([1, 1, 2]); copies > 0; copies--) due[day + pick([0, 0, 0, 1, 3])].push(event);
  }
  const deliver = (day) =>
    due[day].flatMap((event) => {
      if (random() < 0.3)
        return schedule.http("POST", `${path}/events`, event).then(({ status }) => assert.equal(status, 202));
      schedule.post("catalogEvents", JSON.stringify(event));
      return [];
    });

  const plannedDays = [];
  for (let day = 0; day < DAYS; day++) {
    const sometime = () => loadingOn(day) - DAY * random();
    for (let count = 0; count < 3; count++) {
      const [order, at] = [`o${day}-${count}`, sometime()];
      const lines = skus
        .filter((_, place) => place === count || random() < 0.3)
        .map((sku) => ({ sku, quantity: pick([1, 2]), price: 20 }));
      happen(day, "Order Placed", { order, at: iso(at), sameDay: random() < 0.6, lines });
      if (random() < 0.25) happen(day, "Order Cancelled", { order, at: iso(at + 2 * DAY * random()) });
    }
    if (random() < 0.4)
      happen(day, "Stock Counted", { at: iso(sometime()), stock: [{ sku: pick(skus), onHand: pick([0, 2, 7]) }] });
    if (random() < 0.1)
      happen(day, "Catalog Product Changed", {
        sku: pick(skus),
        version: day,
        [pick(["inStock", "discontinued"])]: random() < 0.5,
      });
    // A plan that stocks nothing may keep fewer of the weekdays.
    const { calendar } = (await schedule.play(schedule.http("GET", path))).body.plan.regions[0];
    if (calendar.departures.includes(["thu", "fri", "sat", "sun", "mon"][day])) plannedDays.push(day);
    schedule.now = Math.max(schedule.now, loadingOn(day) + 30_000);
    await run(true, deliver(day));
    await run(false);
    for (const { manifest, at, load } of manifests().filter(({ at }) => Date.parse(at) === loadingOn(day))) {
      const short = random() < 0.3 && { load: load.slice(1) };
      if (random() < 0.7) happen(day + 1, "Truck Departed", { manifest, at: iso(Date.parse(at) + HOUR), ...short });
      if (random() < 0.7)
        happen(day + 1, "Truck Arrived", { manifest, at: iso(Date.parse(at) + (transitTime + random()) * DAY + HOUR) });
    }
  }
  await run(
    true,
    due.slice(DAYS).flatMap((_, at) => deliver(DAYS + at)),
  );
  // Every message once more.
  for (const { queue, body } of schedule.sent.filter(({ queue }) => queue !== "lockers")) schedule.post(queue, body);
  for (let round = 0; round < 3; round++) await run(false);

  const { body: locker } = await schedule.play(schedule.http("GET", path));
  const [trucks, implied] = [manifests(), impliedBy(events, manifests(), transitTime)];
  assert.deepEqual([held(locker.stock), locker.counts.orders], [implied.stock, implied.orders]);
  const carried = trucks.reduce((sum, { orders }) => sum + orders, locker.waiting.orders);
  assert.ok(
    carried >= implied.regular.standing && carried <= implied.regular.all,
    "A regular order was lost, or sent twice.",
  );
  assert.equal(new Set(trucks.map(({ on }) => on)).size, trucks.length, "A day has two trucks.");
  assert.deepEqual(
    trucks.flatMap(({ at, trigger }) => (trigger === "calendar" ? at : [])).sort(),
    plannedDays.map((day) => iso(loadingOn(day))),
    "The calendar's trucks are not those of its days.",
  );
  for (const type of ["Truck Due", "Locker Planned"]) {
    const names = new Set(heard(type).map((detail) => detail.manifest ?? detail.planVersion));
    assert.equal(
      new Set(heard(type).map((detail) => JSON.stringify(detail))).size,
      names.size,
      `One ${type} was announced in two ways.`,
    );
    assert.equal(names.size, type === "Truck Due" ? trucks.length : locker.planVersion);
  }
  assert.deepEqual(locker.trucks.map(({ manifest }) => manifest).sort(), trucks.map(({ manifest }) => manifest).sort());

  rate = faultRate;
  await run(true, [schedule.http("DELETE", path)]);
  rate = 0;
  assert.equal((await schedule.play(schedule.http("GET", path))).status, 404);
  await world.purgeQueues();
  return { schedule, trucks, plans: locker.planVersion, events: events.length };
}
