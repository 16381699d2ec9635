import type { Replay, ReplayFigures } from "../replay/tally.ts";
import { applying, brief, counted, percent, rough, withCurrency } from "../text/figures.ts";
import { speaking, type Units } from "../text/units.ts";
import { assumptionTable, leftOutTable } from "./describe-orders.ts";
import { type Description, tableOf } from "./description.ts";

export function describeReplay(replay: Replay, units: Units = {}): Description {
  const { forecast, actual, noLocker, fitted, reconciliation: sums, days } = replay;
  const currency = units.currency ?? replay.currency;
  const { money, time } = speaking({ currency });
  const about = (value: number) => withCurrency(rough(value), currency);
  const whole = (value: number) => brief(value < 10 ? Number(value.toFixed(1)) : Math.round(value));
  const measures: [label: string, field: keyof ReplayFigures, show: (value: number) => string][] = [
    ["Profit", "profit", money],
    ["Profit a day", "profitRate", money],
    ["Trucks sent", "trucks", whole],
    ["Of those, for loads that did not fit", "overflows", whole],
    ["Truck fill", "truckFill", percent],
    ["Longest wait", "longestWait", time],
    ["Regular units", "regularUnits", whole],
    ["Same-day units asked for", "premiumDemand", whole],
    ["Same-day units served", "premiumServed", whole],
    ["Same-day demand served", "premiumServedShare", percent],
    ["Same-day orders served whole", "wholeOrderShare", percent],
    ["Units brought to the locker", "refilled", whole],
  ];
  const cell =
    (figures: ReplayFigures) =>
    ([, field, show]: (typeof measures)[number]) =>
      figures[field] == null ? "–" : show(figures[field]);
  const earned = `the whole lane ${actual.profit < 0 ? "lost" : "earned"} ${money(Math.abs(actual.profit))} after its trucks, against a forecast of ${about(forecast.profit)}.`;
  const [added, expected] = [actual.profit - (noLocker?.actual ?? 0), forecast.profit - (noLocker?.forecast ?? 0)];
  const locker =
    `On the real orders the locker ${added < 0 ? "lost" : "added"} ${money(Math.abs(added))} in ${counted(days, "day")}, or ${about(Math.abs(added) / days)} a day. ` +
    `The plan expected it to ${expected < 0 ? "lose" : "add"} ${about(Math.abs(expected))}.`;
  const steps: [string, number][] = sums
    ? [
        [
          sums.fromFile === sums.ordered
            ? "The file's profit on these lines"
            : sums.fromFile === 0
              ? "Margin on these lines"
              : "Margin on these lines, from the file where it has one",
          sums.ordered,
        ],
        ["Same-day demand won, less that lost at an empty locker", sums.demand],
        ["Same-day fees", sums.fees],
        ["Couriers", -(sums.couriers ?? 0)],
        ["Holding", -sums.holding],
        ["Rent", -sums.rent],
        ["Trucks", -sums.trucks],
        ["Profit in the replay", actual.profit],
      ]
    : [];
  const regions =
    replay.regions.length > 1 ? replay.regions.toSorted((a, b) => b.forecast.profit - a.forecast.profit) : [];
  return {
    title: "Replay of order history",
    headline: noLocker ? locker : `On the real orders ${earned}`,
    lead: noLocker ? [`With it ${earned}`] : [],
    warnings: replay.warnings,
    figures: applying([
      ["Replayed", `${replay.from} to ${replay.to}`],
      fitted && ["Planned from", `${fitted.from} to ${fitted.to}`],
      replay.lateOrders > 0 && ["Late regular orders", brief(replay.lateOrders)],
      noLocker && ["Profit with no locker", money(noLocker.actual)],
    ]),
    tables: [
      tableOf(
        "From the order lines to the profit",
        steps.filter(([, amount]) => Math.abs(amount) > 1e-6),
        { Step: ([label]) => label, Amount: ([, amount]) => money(amount) },
      ),
      tableOf(
        "Forecast and replay",
        measures.filter(([, field]) => forecast[field] || actual[field]),
        { Measure: ([label]) => label, Forecast: cell(forecast), Replay: cell(actual) },
      ),
      tableOf(regions.length > 10 ? "Profit in the ten largest regions" : "Profit by region", regions.slice(0, 10), {
        Region: (row) => row.region,
        Forecast: (row) => about(row.forecast.profit),
        Replay: (row) => money(row.actual.profit),
      }),
      leftOutTable(replay.leftOut),
      assumptionTable(fitted?.assumptions ?? [], currency),
    ],
    notes: [
      "Where the export does not say which orders are same-day, or which are new demand, the plan's assumptions decide. --seed gives another draw.",
    ],
  };
}
