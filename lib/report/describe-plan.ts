import { calendarText } from "../locker/calendar.ts";
import type { PlannedRegion, PlanResult } from "../planning/planned.ts";
import { DAYS_A_MONTH } from "../settings/rules.ts";
import { applying, brief, capitalised, counted, rough, roughPercent, someOf, withCurrency } from "../text/figures.ts";
import { assumptionsIn } from "./assumption-words.ts";
import { assumptionTable, leftOutTable, readingTable, reconciliationLines } from "./describe-orders.ts";
import { describeReview } from "./describe-review.ts";
import { type Description, firstRowsOf, nameColumns, ofRegion, type TextTable, tableOf } from "./description.ts";
import { PlanWords, standingOf, unitsIn, whyStocked } from "./plan-sentences.ts";
import { caseFigures, monthTable } from "./shop-sentences.ts";
import { bestLabel, plannerLabel, shareOfBest, trustSentences } from "./trust-sentences.ts";

/** The terminal has less room than a page. */
export interface Room {
  rows: number;
  nameLength: number;
}
export const TERMINAL: Room = { rows: 10, nameLength: 32 };
export const PAGE: Room = { rows: 1000, nameLength: 120 };

const UNIT_NOTE = "Each truck refills an item to its target.";
const WHOLE_NOTE = `Each truck refills an item to its target. Money is a month's, and the gain is the item's share of its orders. "Earns alone" counts only orders for nothing else, and "lost without it" all its orders, each less its holding.`;

export function regionTables(plan: PlanResult, region: PlannedRegion, { rows, nameLength }: Room) {
  const { monthly: money, marks } = new PlanWords(plan);
  const { stock, backtest, changes, lane } = region;
  const blockers = stock.length > 0 ? (region.baskets?.blockers ?? []) : [];
  const moves = (caption: string, list: NonNullable<typeof changes>["in"] = []) =>
    firstRowsOf(caption, list, rows, {
      ...nameColumns(list, nameLength),
      "Units now": (row) => brief(row.from),
      "Units planned": (row) => brief(row.to),
    });
  const stockNote = `${plan.wholeOrders ? WHOLE_NOTE : UNIT_NOTE}${stock.length > rows ? " --out stock.csv writes them all." : ""}`;
  return {
    month: monthTable(plan, region, marks.net),
    stock: firstRowsOf(
      "What to stock, best first",
      stock,
      rows,
      {
        ...nameColumns(stock, nameLength),
        "Refill to, units": (row) => brief(row.stockTarget),
        [`Gain a month${marks.locker}`]: (row) => money(row.gain),
        ...(plan.wholeOrders
          ? { "Earns alone": (row) => money(row.aloneGain!), "Lost without it": (row) => money(row.gainAtStake!) }
          : { "Margin a unit": (row) => withCurrency(rough(row.regularMargin), plan.currency) }),
        Why: whyStocked,
      },
      stockNote,
    ),
    coming: moves("What comes in", changes?.in),
    going: moves("What goes out", changes?.out),
    blockers: tableOf(
      "Items outside the locker that block most orders",
      blockers,
      {
        ...nameColumns(blockers, nameLength),
        "Orders blocked a month": (row) => rough(DAYS_A_MONTH * row.orders),
        "By it alone": (row) => rough(DAYS_A_MONTH * row.soleOrders),
        [`Those would earn, a month${marks.locker}`]: (row) => money(row.soleGain),
      },
      "Each was left out because its space earns more with other items, or it would not cover its holding.",
    ),
    sizes: tableOf("A smaller or larger locker", stock.length > 0 || region.bestCapacity ? region.capacityCurve : [], {
      "Space, units": (row) => brief(row.lockerCapacity),
      [`Gain a month${marks.locker}`]: (row) => money(row.lockerGain),
      [`Net a month${marks.net}`]: (row) => money(row.netGain),
      Note: ({ lockerCapacity: size }) =>
        applying([size === lane.lockerCapacity && "this plan", size === region.bestCapacity && "best"]).join(", "),
    }),
    calendars: tableOf("The next best calendars", region.alternatives, {
      Trucks: (row) => capitalised(calendarText(row.calendar)),
      "Trucks a week": (row) => rough(7 * row.trucks),
      [`Worse by, a month${marks.net}`]: (row) => money(row.costsMore),
    }),
    methods: tableOf(
      "How each method did in the past",
      stock.length > 0 ? backtest.planners : [],
      {
        Method: (row) => plannerLabel(plan, row.name),
        [`Gain a month${marks.locker}`]: (row) => money(row.lockerGain),
        [`Of ${bestLabel(plan)}`]: shareOfBest,
        "Units served": (row) => roughPercent(row.servedShare),
        "Orders served whole": (row) => roughPercent(row.wholeOrderShare),
      },
      "Each planned from earlier orders alone, and was then run against the period's real orders. Gains are before rent and trucks, and the last two columns are of same-day demand.",
    ),
  };
}

export function regionFigures(plan: PlanResult, region: PlannedRegion): Description["figures"] {
  const { money, marks } = new PlanWords(plan);
  const { forecast, lane, stock } = region;
  if (stock.length === 0) return [];
  return [
    [
      "Net a day",
      `${money(forecast.netGain.mean)}${marks.net} (${money(forecast.lockerGain.mean)} before rent and trucks)`,
    ],
    ...caseFigures(plan, region),
    ["Same-day units served", `${rough(forecast.servedUnits)} a day (${roughPercent(forecast.servedShare)} of demand)`],
    ["Locker space used", `${counted(region.lockerUsed, "unit")} (of ${brief(lane.lockerCapacity)})`],
  ];
}

export const bestFirst = ({ regions }: PlanResult) =>
  regions.toSorted((a, b) => b.forecast.netGain.mean - a.forecast.netGain.mean);

export function regionsTable(plan: PlanResult, rows: number): TextTable {
  const words = new PlanWords(plan);
  const { regions } = plan;
  return tableOf(
    regions.length > rows ? `The best ${rows} of ${regions.length} regions` : "Regions",
    bestFirst(plan).slice(0, rows),
    {
      Region: (row) => row.region || "(none)",
      Locker: (row) => standingOf(row.worthwhile, row.forecast.netGain),
      Units: (row) => brief(unitsIn(row)),
      Items: (row) => brief(row.stock.length),
      Trucks: (row) => calendarText(row.calendar),
      [`Net a month${words.marks.net}`]: (row) => words.monthly(row.forecast.netGain.mean),
      Likely: (row) => (row.stock.length > 0 ? words.likely(row.forecast.netGain) : ""),
      "Tested, of the best": (row) => shareOfBest(row.stock.length > 0 ? row.backtest.planners[0] : undefined),
    },
  );
}

const placesTable = ({ places = [] }: PlanResult) =>
  tableOf("The places with most orders", places.length > 1 ? places : [], {
    Place: (row) => row.place,
    Orders: (row) => brief(row.orders),
    Share: (row) => roughPercent(row.share),
  });

/** What the plan rests on. */
export function describeBasis(plan: PlanResult): Pick<Description, "tables" | "notes"> {
  const { counts, closures, regions, premiumModes } = plan;
  const isPlaceless = plan.places?.length === 0 && regions.length === 1 && regions[0]!.region === "";
  const closed = someOf(closures.map(({ from, to }) => `${from} to ${to}`));
  return {
    tables: [
      assumptionTable(assumptionsIn(plan), plan.currency),
      placesTable(plan),
      readingTable(plan.files),
      leftOutTable(plan.leftOut),
    ],
    notes: applying([
      reconciliationLines(plan, plan.currency).join(" "),
      `From ${brief(counts.used)} of ${counted(counts.lines, "order line")}, ${plan.from} to ${plan.to}.${closed ? ` The shop seems to have been shut ${closed}, so those days are left out.` : ""}` +
        (premiumModes.length > 0 ? ` The ship mode ${someOf(premiumModes)} counts as same-day.` : ""),
      isPlaceless && "The export gives no place of delivery, so every order counts as within reach of the locker.",
      `Figures are for the ${regions[0]!.forecast.days} days from ${plan.firstDay}${plan.currency ? "" : ", in the currency of the orders"}. A "likely" range should hold four times in five. The locker's gain is its same-day fees and the margin of new demand, less ${plan.wholeOrders ? "couriers and " : ""}holding. The net is after rent and extra trucks too. A month is 365/12 days.`,
    ]),
  };
}

/** For the terminal. With several regions, the details are those of the best. */
export function describePlan(plan: PlanResult): Description {
  const words = new PlanWords(plan);
  const best = bestFirst(plan)[0]!;
  const several = plan.regions.length > 1;
  const basis = describeBasis(plan);
  const tables = Object.values(regionTables(plan, best, TERMINAL));
  return {
    title: "Locker plan",
    opening: describeReview(plan),
    headline: words.headline(),
    lead: [
      ...(several ? [words.verdict(best)] : []),
      ...words.lead(best),
      ...words.options(best),
      ...trustSentences(words, best),
      ...words.defaultsNote(),
    ],
    warnings: plan.warnings,
    figures: several ? [] : regionFigures(plan, best),
    tables: [...(several ? [regionsTable(plan, 20), ...ofRegion(best.region, tables)] : tables), ...basis.tables],
    notes: [...(several ? ["--html plan.html gives the details of the other regions."] : []), ...basis.notes],
  };
}
