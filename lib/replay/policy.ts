/** One item's policy against its real order lines. As in the model, premium demand at an empty locker is lost. */

import type * as z from "zod";
import { evaluatePolicy } from "../dispatch/evaluate.ts";
import { InputError, quote } from "../input/errors.ts";
import { fields } from "../input/fields.ts";
import { closestName } from "../input/suggest.ts";
import { validate } from "../input/validate.ts";
import { completeItem, type Item } from "../item.ts";
import type { Demand, History } from "../orders/history.ts";
import { columnsOf } from "../orders/history.ts";
import { gapWarnings } from "../orders/period.ts";
import { checkPolicyFitsItem, lockerLoad, type Policy, policyFields, regularRate } from "../policy.ts";
import { Random } from "../simulation/random.ts";
import { type Arrival, arrivalsOf } from "./arrivals.ts";
import { checkTrucks, periodOf, type Replay, Tally } from "./tally.ts";

const schema = fields({ item: policyFields.item, policy: policyFields.policy }).superRefine(checkPolicyFitsItem);

export interface PolicyReplay extends z.input<typeof schema> {
  /** Each may be left out when the history has only one. */
  sku?: string | undefined;
  region?: string | undefined;
  seed?: number | undefined;
}

function narrow(lines: Demand[], key: "sku" | "region", wanted: string | undefined): Demand[] {
  const values = [...new Set(lines.map((line) => line[key]))];
  if (wanted === undefined ? values.length === 1 : values.includes(wanted)) {
    return lines.filter((line) => line[key] === (wanted ?? values[0]));
  }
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

function run(item: Item, policy: Policy, arrivals: Arrival[], { start, end }: History): Tally {
  const tally = new Tally();
  const maxInterval = (policy.kind === "top-up" && policy.maxInterval) || Infinity;
  checkTrucks((end - start) / maxInterval);
  let [now, lastTruck, stock, waitingUnits] = [start, start, lockerLoad(policy), 0];
  let waiting: number[] = [];
  const moveTo = (time: number) => {
    tally.profit -= item.holdingCost * stock * (time - now);
    now = time;
  };
  const sendTruck = () => {
    const refill = policy.kind === "top-up" ? policy.stockTarget - stock : lockerLoad(policy);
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

  for (const { line, time, wish } of arrivals) {
    advance(time);
    if (wish === "regular" || (wish === "switcher" && policy.kind === "regular-only")) {
      waiting.push(time);
      waitingUnits += line.quantity;
      tally.regularUnits += line.quantity;
      tally.profit += item.regularMargin * line.quantity;
    } else if (policy.kind !== "regular-only") {
      const served = Math.min(stock, line.quantity);
      stock -= served;
      tally.premiumDemand += line.quantity;
      tally.premiumServed += served;
      tally.profit += item.premiumMargin * served;
    }
    if (waitingUnits >= policy.regularLimit || (policy.kind === "top-up" && policy.shipWhenEmpty && stock === 0))
      sendTruck();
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
  const { regularDemandWithPremium = regularDemand, truckCapacity = policy.regularLimit + lockerLoad(policy) } =
    checked.item;
  const item = { ...partial, regularDemand, regularDemandWithPremium, truckCapacity };
  const model = evaluatePolicy(item, policy, "poisson");
  if (model.profitRate === null) throw new InputError(model.note!, "policy");

  const lines = narrow(narrow(history.lines, "sku", sku), "region", region);
  const sold = lines.filter((line) => line.quantity > 0);
  const tally = run(
    item,
    policy,
    arrivalsOf(history, sold, () => item, new Random(seed)),
    history,
  );
  const days = history.end - history.start;
  const premiumDemand = policy.kind === "regular-only" ? 0 : item.premiumDemand * days;
  const expected = Object.assign(new Tally(), {
    trucks: days / model.expectedInterval,
    load: (model.expectedLoad * days) / model.expectedInterval,
    longestWait: item.promisedTime,
    regularUnits: regularRate(item, policy) * days,
    premiumDemand,
    premiumServed: premiumDemand * (1 - model.lostPremiumShare),
    profit: model.profitRate * days,
  });
  const comparison = { forecast: expected.figures(truckCapacity, days), actual: tally.figures(truckCapacity, days) };
  return {
    ...periodOf(history),
    ...comparison,
    lateOrders: tally.lateOrders,
    regions: [{ region: lines[0]!.region, ...comparison }],
    leftOut: history.leftOut,
    warnings: [...history.warnings, ...gapWarnings(history, columnsOf(history))],
  };
}
