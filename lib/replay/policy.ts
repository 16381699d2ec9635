/** One item's policy against its real order lines. As in the model, premium demand at an empty locker is lost. */

import type * as z from "zod";
import { isProfit } from "../demand/totals.ts";
import { evaluatePolicy } from "../dispatch/evaluate.ts";
import { InputError, quote } from "../input/errors.ts";
import { fields } from "../input/fields.ts";
import { closestName } from "../input/suggest.ts";
import { validate } from "../input/validate.ts";
import { completeItem, type Item } from "../item.ts";
import { trucksFor } from "../locker/trucks.ts";
import { pick, positionsWhere } from "../numeric/arrays.ts";
import type { Columns } from "../orders/columns.ts";
import { datesOf } from "../orders/dates.ts";
import { columnsOf, type History } from "../orders/history.ts";
import { gapWarnings } from "../orders/period.ts";
import { type AnyPolicy, checkPolicyFitsItem, highestLimit, lockerLoad, policyFields, regularRate } from "../policy.ts";
import { Random } from "../simulation/random.ts";
import { type Arrivals, arrivalsOf, REGULAR, SWITCHER } from "./arrivals.ts";
import { checkTrucks, type Replay, Tally } from "./tally.ts";

const schema = fields({ item: policyFields.item, policy: policyFields.policy }).superRefine(checkPolicyFitsItem);

export interface PolicyReplay extends z.input<typeof schema> {
  /** Each may be left out when the history has only one. */
  sku?: string | undefined;
  region?: string | undefined;
  seed?: number | undefined;
}

function narrow(columns: Columns, lines: Int32Array, key: "sku" | "region", wanted: string | undefined): Int32Array {
  const [texts, codes] = [columns[`${key}s`], columns[`${key}Of`]];
  const textOf = (line: number) => texts[codes[columns.item[line]!]!]!;
  const found = new Set<string>();
  for (const line of lines) found.add(textOf(line));
  const values = [...found];
  if (wanted === undefined ? values.length === 1 : found.has(wanted))
    return pick(lines, (line) => textOf(line) === (wanted ?? values[0]));
  const meant = wanted && closestName(wanted, values);
  const mend = meant
    ? `Did you mean ${quote(meant)}?`
    : `Pass --${key} with one such as ${values.slice(0, 5).map(quote).join(", ")}.`;
  const fault =
    wanted === undefined
      ? `The orders have ${values.length} values of ${key}.`
      : `No order has the ${key} ${quote(wanted)}.`;
  throw new InputError(`${fault} ${mend}`, key);
}

function run(item: Item, policy: AnyPolicy, arrivals: Arrivals, columns: Columns, { start, end }: History): Tally {
  const tally = new Tally();
  const maxInterval = (policy.kind === "top-up" && policy.maxInterval) || Infinity;
  checkTrucks((end - start) / maxInterval);
  let [now, lastTruck, stock, waitingUnits] = [start, start, lockerLoad(policy), 0];
  let waiting: number[] = [];
  const moveTo = (time: number) => {
    tally.holding += item.holdingCost * stock * (time - now);
    now = time;
  };
  const sendTruck = () => {
    const lacking = "stockTarget" in policy ? policy.stockTarget - stock : lockerLoad(policy);
    // An adaptive refill takes the room that the orders leave, on as many trucks as they need.
    const refill =
      policy.kind === "adaptive"
        ? Math.min(lacking, trucksFor(item, waitingUnits) * item.truckCapacity - waitingUnits)
        : lacking;
    for (const time of waiting) tally.waited(now - time, item.promisedTime);
    tally.dispatch(waitingUnits + refill, item);
    [lastTruck, stock, waitingUnits, waiting] = [now, stock + refill, 0, []];
  };
  const advance = (time: number) => {
    for (;;) {
      const due = Math.min(lastTruck + maxInterval, (waiting[0] ?? Infinity) + item.promisedTime);
      moveTo(Math.min(due, time));
      if (due >= time) return;
      sendTruck();
    }
  };

  for (const [at, line] of arrivals.line.entries()) {
    const [time, wish, quantity] = [arrivals.time[at]!, arrivals.wish[at], columns.quantity[line]!];
    const margin = isProfit(columns.profit[line]!) ? columns.profit[line]! : item.regularMargin;
    let isLost = false;
    advance(time);
    if (wish === REGULAR || (wish === SWITCHER && policy.kind === "regular-only")) {
      waiting.push(time);
      waitingUnits += quantity;
      tally.regularUnits += quantity;
      tally.margins += margin * quantity;
    } else if (policy.kind !== "regular-only") {
      const served = Math.min(stock, quantity);
      stock -= served;
      isLost = served === 0;
      tally.premiumDemand += quantity;
      tally.premiumServed += served;
      tally.margins += margin * served;
      tally.fees += (item.premiumMargin - item.regularMargin) * served;
    }
    const isDue =
      policy.kind === "adaptive"
        ? !isLost && waitingUnits >= policy.regularLimits[Math.floor(stock)]!
        : waitingUnits >= policy.regularLimit;
    if (isDue || (policy.kind === "top-up" && policy.shipWhenEmpty && stock === 0)) sendTruck();
  }
  advance(end);
  if (waiting.length > 0) sendTruck();
  return tally;
}

/** The item's rates and times must be in days. */
export function replayPolicy(history: History, { sku, region, seed = 1, ...request }: PolicyReplay): Replay {
  const checked = validate(schema, { item: request.item, policy: request.policy });
  const { policy } = checked;
  const partial = completeItem(checked.item);
  const { regularDemand = partial.regularDemandWithPremium + partial.premiumDemand } = checked.item;
  const { regularDemandWithPremium = regularDemand, truckCapacity = highestLimit(policy) + lockerLoad(policy) } =
    checked.item;
  const item = { ...partial, regularDemand, regularDemandWithPremium, truckCapacity };
  const model = evaluatePolicy(item, policy, "poisson");
  if (model.profitRate === null) throw new InputError(model.note!, "policy");

  const columns = columnsOf(history);
  const all = positionsWhere(columns.time.length, () => true);
  const lines = narrow(columns, narrow(columns, all, "sku", sku), "region", region);
  const sold = pick(lines, (line) => columns.quantity[line]! > 0);
  const arrivals = arrivalsOf(history, columns, sold, () => item, new Random(seed));
  const tally = run(item, policy, arrivals, columns, history);
  const days = history.end - history.start;
  const premiumDemand = policy.kind === "regular-only" ? 0 : item.premiumDemand * days;
  const expected = Object.assign(new Tally(), {
    trucks: days / model.expectedInterval,
    load: (model.expectedLoad * days) / model.expectedInterval,
    longestWait: item.promisedTime,
    regularUnits: regularRate(item, policy) * days,
    premiumDemand,
    premiumServed: premiumDemand * (1 - model.lostPremiumShare),
    room: (truckCapacity * days) / model.expectedInterval,
    margins: model.profitRate * days,
  });
  const comparison = { forecast: expected.figures(days), actual: tally.figures(days) };
  return {
    ...datesOf(history.start, history.end),
    days,
    ...comparison,
    lateOrders: tally.lateOrders,
    regions: [{ region: columns.regions[columns.regionOf[columns.item[lines[0]!]!]!]!, ...comparison }],
    leftOut: history.leftOut,
    warnings: [...history.warnings, ...gapWarnings(history, columns)],
  };
}
