import type { Assumption } from "../demand/assumptions.ts";
import type { Fit } from "../demand/fit.ts";
import { flagOf } from "../input/suggest.ts";
import type { LeftOut } from "../orders/ledger.ts";
import { ROLES } from "../orders/roles.ts";
import type { Replay, ReplayFigures } from "../replay/tally.ts";
import { brief, counted, percent } from "../text/figures.ts";
import { type Description, tableOf } from "./description.ts";

const leftOutTable = (leftOut: LeftOut[]) =>
  tableOf("Lines left out", leftOut, {
    Lines: (row) => brief(row.lines),
    Reason: (row) => row.reason,
    First: (row) => row.example,
  });

const assumptionTable = (assumptions: Assumption[]) =>
  tableOf("Assumptions, not measurements", assumptions, {
    Flag: (row) => flagOf(row.name),
    Value: (row) => String(row.value),
    Source: (row) => row.source,
    Meaning: (row) => row.meaning,
  });

export function describeFit(fit: Fit): Description {
  const { counts, files } = fit;
  const recognised = ROLES.map((role) => ({
    role,
    names: [...new Set(files.flatMap((file) => file.columns[role] ?? []))],
  }));
  return {
    title: "Demand fitted from orders",
    headline:
      `Fitted ${counted(counts.items, "row")} in ${counted(fit.regions.length, "region")} from ${counted(counts.lines, "order line")}, ` +
      `${fit.from} to ${fit.to}. Rates are per day.`,
    figures: [
      ["Days", brief(fit.days)],
      ["Lines used", brief(counts.used)],
      ["Lines left out", brief(counts.leftOut)],
      ["Net units", brief(counts.units)],
      ["Units shipped same-day", counts.premiumUnits === null ? "not in the data" : brief(counts.premiumUnits)],
      ["Ship modes taken as same-day", fit.premiumModes.join(", ") || "none"],
    ],
    tables: [
      tableOf(
        "Columns recognised",
        recognised.filter(({ names }) => names.length > 0),
        { Role: (row) => row.role, Column: (row) => row.names.join(", ") },
      ),
      tableOf(fit.regions.length > 10 ? "The ten largest regions" : "Regions", fit.regions.slice(0, 10), {
        Region: (row) => row.region || "(none)",
        Items: (row) => brief(row.items),
        Units: (row) => brief(row.units),
      }),
      leftOutTable(fit.leftOut),
      assumptionTable(fit.assumptions),
    ],
    notes: [],
  };
}

const MEASURES: [label: string, field: keyof ReplayFigures, show?: (value: number) => string][] = [
  ["Profit", "profit"],
  ["Profit per day", "profitRate"],
  ["Trucks sent", "trucks"],
  ["Overflow trucks among them", "overflows"],
  ["Truck fill", "truckFill", percent],
  ["Longest wait, days", "longestWait"],
  ["Regular units", "regularUnits"],
  ["Same-day units demanded", "premiumDemand"],
  ["Same-day units served", "premiumServed"],
  ["Same-day demand served", "premiumServedShare", percent],
];

export function describeReplay(replay: Replay): Description {
  const { forecast, actual, noLocker, fitted } = replay;
  const cell =
    (figures: ReplayFigures) =>
    ([, field, show = brief]: (typeof MEASURES)[number]) => {
      const value = figures[field];
      return value === null ? "–" : show(value);
    };
  const added = noLocker && actual.profit - noLocker.actual;
  const locker =
    added === undefined
      ? ""
      : ` The locker ${added < 0 ? "cost" : "added"} ${brief(Math.abs(added))}, where the model expected it to add ${brief(forecast.profit - noLocker!.forecast)}.`;
  const regions =
    replay.regions.length > 1 ? replay.regions.toSorted((a, b) => b.forecast.profit - a.forecast.profit) : [];
  return {
    title: "Replay of order history",
    headline: `On the real orders the plan earned ${brief(actual.profit)}, against a forecast of ${brief(forecast.profit)}.${locker}`,
    figures: [
      ["Replayed", `${replay.from} to ${replay.to}`],
      ...(fitted ? [["Fitted on", `${fitted.from} to ${fitted.to}`] as [string, string]] : []),
      ["Late regular orders", brief(replay.lateOrders)],
      ...(noLocker ? [["Profit with no locker", brief(noLocker.actual)] as [string, string]] : []),
    ],
    tables: [
      tableOf("Forecast and replay", MEASURES, {
        Measure: ([label]) => label,
        Forecast: cell(forecast),
        Replay: cell(actual),
      }),
      tableOf(regions.length > 10 ? "Profit in the ten largest regions" : "Profit by region", regions.slice(0, 10), {
        Region: (row) => row.region,
        Forecast: (row) => brief(row.forecast.profit),
        Replay: (row) => brief(row.actual.profit),
      }),
      leftOutTable(replay.leftOut),
      assumptionTable(fitted?.assumptions ?? []),
    ],
    notes: ["Which orders switch to same-day, and which are new, is drawn at random from the plan's assumptions."],
  };
}
