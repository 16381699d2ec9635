import type { RankedRow } from "../catalog/solvers.ts";
import type { CheckedRequest, JobResult } from "../jobs/registry.ts";
import type { RowProblem } from "../table/problems.ts";
import { brief, briefOrDash, counted, percent } from "../text/figures.ts";
import { scheduleColumns } from "./describe-cycle.ts";
import { type Description, tableOf } from "./description.ts";

export const SHOWN_ROWS = 10;

const regionColumn = <Row extends { region: string }>(rows: Row[]): Record<string, (row: Row) => string> =>
  rows.some((row) => row.region) ? { Region: (row) => row.region } : {};

function problemTable(problems: RowProblem[]) {
  return tableOf(problems.length > SHOWN_ROWS ? "The first problems" : "Problems", problems.slice(0, SHOWN_ROWS), {
    Row: (problem) => String(problem.row),
    Cause: (problem) => problem.message,
  });
}

export function describeCatalog(request: CheckedRequest<"catalog">, result: JobResult<"catalog">): Description {
  const { counts, totalGain } = result;
  const top = result.ranking.slice(0, SHOWN_ROWS);
  const most = result.cumulativeGain.find(({ gain }) => gain >= 0.8 * totalGain)!.rank;
  const verdict =
    counts.gaining === 0
      ? "No item gains from same-day delivery with a truck of its own. Items that share a truck may: try lane."
      : `Same-day delivery pays for ${brief(counts.gaining)} of ${counted(counts.ranked, "item")}. ` +
        `Start at the top: ${counted(most, "item")} of the ranking ${most === 1 ? "brings" : "bring"} 80% of the gain or more.`;
  const plan: Record<string, (row: RankedRow) => string> =
    request.solver === "cycle"
      ? scheduleColumns((row) => ("schedule" in row ? row.schedule : undefined))
      : { "What to do": (row) => ("instruction" in row ? row.instruction : "") };
  return {
    title: "Catalog ranking",
    headline: verdict,
    figures: [
      ["Total gain per unit of time", brief(totalGain)],
      ["Rows ranked", brief(counts.ranked)],
      ["Rows with problems, not ranked", brief(counts.invalid)],
      ["Duplicate keys", brief(counts.duplicates)],
      ["Rows with no profitable offer", brief(counts.unprofitable)],
    ],
    tables: [
      tableOf(`The top, by ${result.by}`, top, {
        Rank: (row) => String(row.rank),
        Sku: (row) => row.sku,
        ...regionColumn(top),
        Gain: (row) => brief(row.gain),
        Index: (row) => briefOrDash(row.index),
        "Profit rate": (row) => brief(row.profitRate),
        ...plan,
      }),
      problemTable([...result.problems, ...result.duplicates]),
    ],
    notes: [],
  };
}

export function describeLane({ lane }: CheckedRequest<"lane">, result: JobResult<"lane">): Description {
  const { regions, interval, counts } = result;
  const top = result.stock.toSorted((a, b) => b.gain - a.gain).slice(0, SHOWN_ROWS);
  const units = result.stock.reduce((sum, item) => sum + item.stockTarget, 0);
  const stock =
    units > 0 ? `keep ${counted(units, "unit")} of ${counted(result.stock.length, "item")} in` : "put nothing in";
  const losing = regions.filter((region) => !region.operate).length;
  const single: Description["figures"] = [
    ["Worth of one more unit of locker space", briefOrDash(result.lockerShadowPrice)],
    ["Locker space used", `${brief(regions[0]!.lockerUsed)} of ${brief(lane.lockerCapacity)}`],
    ["Truck fill", percent(regions[0]!.truckFill)],
  ];
  const shownRegions = interval === null ? regions.toSorted((a, b) => b.profitRate - a.profitRate).slice(0, 50) : [];
  return {
    title: "Lane plan",
    headline:
      interval === null
        ? `Run ${regions.length} lanes at the intervals below, and ${stock} their lockers.`
        : `${losing ? "This lane makes a loss. The least bad: " : ""}Send a truck every ${brief(interval)} time units, and ${stock} the locker.`,
    figures: [
      ["Profit rate", brief(result.profitRate)],
      ["Upper bound", brief(result.upperBound)],
      ["Gap to the bound", percent(result.gapShare)],
      ["With no locker", brief(result.noLockerProfitRate)],
      ["With the locker filled by the thesis's index", brief(result.indexOrderProfitRate)],
      ...(interval === null ? [] : single),
      ["Rows planned", `${brief(counts.planned)} of ${brief(counts.rows)}`],
    ],
    tables: [
      tableOf(regions.length > 50 ? "The 50 most profitable regions" : "Regions", shownRegions, {
        Region: (row) => row.region,
        Interval: (row) => brief(row.interval),
        "Items stocked": (row) => brief(row.stockedItems),
        "Profit rate": (row) => brief(row.profitRate),
        "No locker": (row) => brief(row.noLockerProfitRate),
        "Worth of space": (row) => brief(row.lockerShadowPrice),
        Fill: (row) => percent(row.truckFill),
      }),
      tableOf("The stocked items that gain most", top, {
        Sku: (row) => row.sku,
        ...regionColumn(top),
        "Refill to": (row) => brief(row.stockTarget),
        Gain: (row) => brief(row.gain),
      }),
      problemTable(result.problems),
    ],
    notes:
      interval === null && losing > 0 ? [`${losing} of the ${regions.length} lanes do not pay for their trucks.`] : [],
  };
}
