import type { RankedRow } from "../catalog/solvers.ts";
import { ASSUMPTIONS } from "../demand/assumptions.ts";
import { TRUCK_FIELDS, type Truck } from "../item.ts";
import type { CheckedRequest, JobResult } from "../jobs/registry.ts";
import { lockerLoad, type Policy } from "../policy.ts";
import type { Caveats } from "../table/catalog-rows.ts";
import type { RowProblem } from "../table/problems.ts";
import { applying, brief, counted, listed, percent, roughPercent, unitsOfItems } from "../text/figures.ts";
import type { Speech } from "../text/units.ts";
import { scheduleColumns, timeNote } from "./describe-cycle.ts";
import { FIELD_LABELS, fieldValue } from "./describe-inputs.ts";
import { triggerOf } from "./describe-policies.ts";
import { type Columns, type Description, tableOf } from "./description.ts";

export const SHOWN_ROWS = 10;

const regionColumn = <Row extends { region: string }>(rows: Row[]): Columns<Row> =>
  rows.some((row) => row.region) ? { Region: (row) => row.region } : {};

function problemTable(problems: RowProblem[]) {
  return tableOf(problems.length > SHOWN_ROWS ? "The first problems" : "Problems", problems.slice(0, SHOWN_ROWS), {
    Row: (problem) => String(problem.row),
    Cause: (problem) => problem.message,
  });
}

/** The truck's figures that stand at the defaults of `fit`. */
export const placeholdersIn = (truck: Partial<Truck> = {}) =>
  TRUCK_FIELDS.filter((field) => truck[field] === ASSUMPTIONS[field].fallback);

/** What a catalog from `fit` says against itself. */
function caveatsOn(caveats: Caveats | undefined, rows: number, say: Speech): string[] {
  if (!caveats) return [];
  const { thin, lumpy, truck } = caveats;
  const defaults = placeholdersIn(truck).map(
    (field) => `${FIELD_LABELS[field].toLowerCase()} (${fieldValue(field, truck![field]!, say)})`,
  );
  return applying([
    thin > 0 &&
      `Thin data: ${roughPercent(thin / rows)} of the items have too few orders for a firm rate, so the best of them look better than they are.`,
    lumpy > 0 &&
      `Lumpy data: ${roughPercent(lumpy / rows)} of the items sell in bursts or large lines, which empty a locker sooner than this model expects.`,
    defaults.length > 0 &&
      `Placeholders: unless you chose them, the ${listed(defaults, "and")} are defaults of fit, and not from your orders.`,
  ]);
}

const TO_PLAN =
  "For a plan from an order export, with a truck that all items share and a forecast that is tested on past orders, use shipfold plan.";

export function describeCatalog(
  request: CheckedRequest<"catalog">,
  result: JobResult<"catalog">,
  say: Speech,
): Description {
  const { counts, totalGain, caveats } = result;
  const top = result.ranking.filter(({ gain }) => gain > 0).slice(0, SHOWN_ROWS);
  const most = result.cumulativeGain.find(({ gain }) => gain >= 0.8 * totalGain)!.rank;
  const verdict =
    counts.gaining === 0
      ? "No item gains from same-day delivery with a truck of its own."
      : `With a truck of its own for each item, same-day delivery pays for ${brief(counts.gaining)} of ${counted(counts.ranked, "item")}. ` +
        `The top ${most === 1 ? "item brings" : `${brief(most)} bring`} 80% of the gain or more.`;
  const ofPolicy = (cell: (policy: Policy) => string) => (row: RankedRow) => ("policy" in row ? cell(row.policy) : "");
  const plan: Columns<RankedRow> =
    request.solver === "cycle"
      ? scheduleColumns((row) => ("schedule" in row ? row.schedule : undefined), say)
      : { "Locker, units": ofPolicy((policy) => brief(lockerLoad(policy))), "Truck leaves at": ofPolicy(triggerOf) };
  return {
    title: "Catalog ranking",
    headline: verdict,
    lead: [
      `A ranking gives each item its own truck, so a slow seller's schedule can be very long and differs from that of lane. ${TO_PLAN}`,
    ],
    warnings: caveatsOn(caveats, counts.ranked, say),
    figures: applying([
      totalGain > 0 && ["Total gain", say.rate(totalGain)],
      ["Rows ranked", brief(counts.ranked)],
      counts.invalid > 0 && ["Rows with problems, not ranked", brief(counts.invalid)],
      counts.duplicates > 0 && ["Rows that repeat a sku", brief(counts.duplicates)],
      counts.unprofitable > 0 && ["Rows that lose money whatever is offered", brief(counts.unprofitable)],
    ]),
    tables: [
      tableOf(
        result.by === "gain" ? "The items that gain most" : "The top items, by what same-day could add at best",
        top,
        {
          Rank: (row) => String(row.rank),
          Sku: (row) => row.sku,
          ...regionColumn(top),
          [`Gain ${say.per}`]: (row) => say.money(row.gain),
          ...(result.by === "index" && { "At best": (row: RankedRow) => percent(row.index) }),
          [`Profit ${say.per}`]: (row) => say.money(row.profitRate),
          ...plan,
        },
      ),
      problemTable([...result.problems, ...result.duplicates]),
    ],
    notes: caveats ? [] : timeNote(say),
  };
}

export function describeLane({ lane }: CheckedRequest<"lane">, result: JobResult<"lane">, say: Speech): Description {
  const { regions, interval, counts, profitRate, lockerShadowPrice } = result;
  const top = result.stock
    .filter(({ gain }) => gain > 0)
    .sort((a, b) => b.gain - a.gain)
    .slice(0, SHOWN_ROWS);
  const stock =
    result.stock.length > 0 ? `keep ${unitsOfItems(result.stock, (item) => item.stockTarget)} in` : "put nothing in";
  const losing = regions.filter((region) => !region.operate).length;
  const single: Description["figures"] = applying([
    lockerShadowPrice && ["Worth of one more unit of locker", say.rate(lockerShadowPrice)],
    ["Locker space used", `${brief(regions[0]!.lockerUsed)} of ${counted(lane.lockerCapacity, "unit")}`],
    ["Truck fill", roughPercent(regions[0]!.truckFill)],
  ]);
  const shownRegions = interval === null ? regions.toSorted((a, b) => b.profitRate - a.profitRate).slice(0, 50) : [];
  const loss =
    losing === 0
      ? ""
      : interval === null
        ? `${losing} of the ${regions.length} lanes lose money. `
        : `This lane loses ${say.rate(-profitRate)}. To lose the least: `;
  return {
    title: "Lane plan",
    headline:
      interval === null
        ? `${loss}Send trucks at the intervals below, and ${stock} the ${regions.length} lockers.`
        : `${loss}Send a truck every ${say.time(interval).replace(/^1 /, "")}, and ${stock} the locker.`,
    lead: result.caveats
      ? [`This takes each item's average rate for certain, which on real orders forecasts too much. ${TO_PLAN}`]
      : [],
    warnings: caveatsOn(result.caveats, counts.planned, say),
    figures: applying([
      ["Profit", say.rate(profitRate)],
      ["With no locker", say.rate(result.noLockerProfitRate)],
      profitRate > 0 && (result.gapShare ?? 0) > 0.001 && ["No plan can earn more than", say.rate(result.upperBound)],
      ...(interval === null ? [] : single),
      counts.invalid > 0 && ["Rows planned", `${brief(counts.planned)} of ${brief(counts.rows)}`],
    ]),
    tables: [
      tableOf(regions.length > 50 ? "The 50 most profitable regions" : "Regions", shownRegions, {
        Region: (row) => row.region,
        "A truck every": (row) => say.time(row.interval),
        "Items stocked": (row) => brief(row.stockedItems),
        [`Profit ${say.per}`]: (row) => say.money(row.profitRate),
        "With no locker": (row) => say.money(row.noLockerProfitRate),
        "Truck fill": (row) => roughPercent(row.truckFill),
      }),
      tableOf("The stocked items that gain most", top, {
        Sku: (row) => row.sku,
        ...regionColumn(top),
        "Refill to, units": (row) => brief(row.stockTarget),
        [`Gain ${say.per}`]: (row) => say.money(row.gain),
      }),
      problemTable(result.problems),
    ],
    notes: result.caveats ? [] : timeNote(say),
  };
}
