/** A running locker: how its plans have done, its trucks and its stock. */
import { total } from "../numeric/total.ts";
import type { Units } from "../running/book.ts";
import { daysOf, type LockerView } from "../running/view.ts";
import { brief, counted, rough } from "../text/figures.ts";
import { type Description, firstRowsOf, tableOf } from "./description.ts";
import { PlanWords } from "./plan-sentences.ts";

const STATUSES = { called: "called", departed: "on its way", arrived: "arrived", assumed: "never confirmed" };
const unitsIn = (rows: Units[]) => brief(total(rows, ({ quantity }) => quantity));

export function describeLocker(locker: LockerView, rows: number): Description {
  const { id, plan, planVersion, planning, planError, stock, waiting, counts, trucks, results } = locker;
  const title = `Locker ${id}`;
  const warnings = planError
    ? [`The last attempt to plan failed${plan ? ", so the plan before it stands" : ""}. ${planError.detail}`]
    : [];
  if (!plan) {
    const headline = `${title} has no plan yet.${planError && !planning ? "" : " One is being made."}`;
    return { title, headline, warnings, figures: [], tables: [], notes: [] };
  }
  const words = new PlanWords(plan);
  const [region] = plan.regions;
  const planned = new Map(region!.stock.map((row) => [row.sku, row]));
  const [onHand, incoming] = [total(stock, (row) => row.onHand), total(stock, (row) => row.incoming)];
  const score =
    results.days > 0
      ? `Over ${counted(results.days, "day")} it has gained ${words.money(results.outcome)} before rent and trucks, against a forecast of ${words.money(results.forecast)}. About ${counted(Math.round(results.lostOrders), "order")} found a shelf empty.`
      : "Its forecast is held against its outcome each time that it plans again.";
  return {
    title,
    headline: words.verdict(region!),
    lead: [score, ...words.defaultsNote()],
    warnings,
    figures: [
      ["Plan", `Number ${planVersion} (from ${plan.firstDay})`],
      ["Orders from events", brief(counts.orders)],
      ["Waiting for a truck", `${counted(waiting.orders, "order")} (${counted(waiting.units, "unit")})`],
      ["In the locker", `${counted(onHand, "unit")} (${brief(incoming)} on their way)`],
    ],
    tables: [
      tableOf("Forecast against outcome", results.periods.toReversed().slice(0, rows), {
        Period: ({ from, to }) => `${from} to ${to}`,
        "Forecast a month": ({ forecast }) => words.monthly(forecast.mean),
        "Outcome a month": ({ outcome }) => words.monthly(outcome),
        "Orders lost to an empty shelf": (period) => rough(Math.round(daysOf(period) * period.lostOrders)),
      }),
      tableOf("The latest trucks", trucks, {
        Day: ({ on }) => on,
        Why: ({ trigger }) => trigger,
        Status: ({ status }) => STATUSES[status],
        "Units loaded": ({ load }) => unitsIn(load),
        "Units brought back": ({ takeBack }) => unitsIn(takeBack),
        "Regular orders": ({ orders }) => brief(orders),
      }),
      firstRowsOf("Stock", stock, rows, {
        Sku: ({ sku }) => sku,
        Name: ({ sku }) => planned.get(sku)?.name ?? "",
        "On hand": ({ onHand }) => brief(onHand),
        Incoming: ({ incoming }) => brief(incoming),
        Target: ({ sku }) => brief(planned.get(sku)?.stockTarget ?? 0),
      }),
    ],
    notes: [],
  };
}
