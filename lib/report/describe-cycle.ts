import { PHASES, type Schedule } from "../cycle/model.ts";
import type { OfferMeasures } from "../cycle/offers.ts";
import type { CycleResult } from "../jobs/cycle.ts";
import type { CheckedRequest } from "../jobs/registry.ts";
import type { SweepResult } from "../jobs/sweep.ts";
import { brief, briefOrDash, counted, listed } from "../text/figures.ts";
import { type Description, type TextTable, tableOf } from "./description.ts";

export const PHASE_NAMES = { premiumOnly: "same-day only", both: "same-day and regular", regularOnly: "regular only" };

export function scheduleColumns<Row>(of: (row: Row) => Schedule | undefined): Record<string, (row: Row) => string> {
  const cell = (phase: keyof Schedule) => (row: Row) => briefOrDash(of(row)?.[phase] ?? null);
  return { "Same-day only": cell("premiumOnly"), Both: cell("both"), "Regular only": cell("regularOnly") };
}

function advice({ schedule, interval, lockerStock, case: label }: CycleResult): string {
  if (label === "4.8") return "This offer has no demand to serve.";
  if (interval === 0) return "Trucks are free, so send them as often as you can and keep same-day delivery on offer.";
  const offers = PHASES.filter((phase) => schedule[phase] > 0).map(
    (phase) => `${PHASE_NAMES[phase]} for ${brief(schedule[phase])}`,
  );
  const stock = lockerStock > 0 ? `with ${counted(lockerStock, "unit")} for the locker` : "with nothing for the locker";
  return `Send a truck every ${brief(interval)} time units, ${stock}. After each truck, offer ${offers.join(", then ")}.`;
}

function explanationTables({ explanation }: CycleResult): TextTable[] {
  if (!explanation) return [];
  const measures = <Row>(of: (row: Row) => OfferMeasures) => ({
    PC: (row: Row) => briefOrDash(of(row).pc),
    IPC: (row: Row) => briefOrDash(of(row).ipc),
    "Nominal PC": (row: Row) => briefOrDash(of(row).pcNominal),
    "Nominal IPC": (row: Row) => briefOrDash(of(row).ipcNominal),
  });
  const { offers, alternativeOptima, cases } = explanation;
  type Offer = (typeof offers)[number];
  return [
    tableOf("Restricted offers, with their loss in percent", offers, {
      Offer: (row) => row.offer,
      "Profit rate": (row) => brief(row.profitRate),
      ...measures((row: Offer) => row),
    }),
    tableOf("Worst-case bounds on that loss", offers, {
      Offer: (row) => row.offer,
      ...measures((row: Offer) => row.worstCase),
    }),
    tableOf("Other optima", alternativeOptima, {
      Case: (row) => row.case,
      ...scheduleColumns<(typeof alternativeOptima)[number]>((row) => row.schedule),
    }),
    tableOf("The 32 KKT cases", cases, {
      Case: (row) => row.case,
      Status: (row) => row.status,
      ...scheduleColumns<(typeof cases)[number]>((row) => row.candidate?.schedule),
      "Profit rate": (row) => briefOrDash(row.candidate?.profitRate ?? null),
      "Why not": (row) => row.violations[0] ?? "",
    }),
  ];
}

export const TIME_NOTE = "Times are in the item's own unit, and rates are per that unit.";

export function describeCycle(_: CheckedRequest<"cycle">, result: CycleResult): Description {
  return {
    title: "Offer schedule",
    headline: result.operate
      ? advice(result)
      : `Do not operate: no schedule makes a profit. The least bad: ${advice(result)}`,
    figures: [
      ["Profit rate", brief(result.profitRate)],
      ["With regular delivery only", brief(result.regularOnlyProfitRate)],
      ["Gain from same-day", brief(result.gain)],
      ["Load per truck", brief(result.load)],
      ["Worth of a longer promise, per unit", brief(result.shadowPrices.promisedTime)],
      ["Worth of a larger truck, per unit", brief(result.shadowPrices.truckCapacity)],
      ["Thesis case and subset", `case ${result.case}, ${result.subset}`],
    ],
    tables: explanationTables(result),
    notes: [TIME_NOTE],
  };
}

export function describeSweep(
  { field, from, to }: CheckedRequest<"sweep">,
  { points, breakpoints, zeroCrossings }: SweepResult,
): Description {
  const precise = (value: number) => String(Number(value.toPrecision(7)));
  const crossings = zeroCrossings.map(
    ({ at, profitableAbove }) => `${profitableAbove ? "starts" : "stops"} paying at ${precise(at)}`,
  );
  const paying =
    crossings.length > 0
      ? `Operating ${listed(crossings, "and")}.`
      : points[0]!.operate
        ? "Operating pays throughout."
        : "Operating never pays.";
  const changes =
    breakpoints.length > 0 ? `changes ${counted(breakpoints.length, "time")}` : `stays in case ${points[0]!.case}`;
  const stride = Math.ceil((points.length - 1) / 10);
  return {
    title: `Sweep of ${field}`,
    headline: `As ${field} goes from ${brief(from)} to ${brief(to)}, the best kind of schedule ${changes}. ${paying}`,
    figures: [points[0]!, points.at(-1)!].map((point) => [
      `Profit rate at ${brief(point.value)}`,
      brief(point.profitRate),
    ]),
    tables: [
      tableOf("Breakpoints", breakpoints, {
        [field]: (row: SweepResult["breakpoints"][number]) => precise(row.at),
        "From case": (row) => row.from,
        "To case": (row) => row.to,
      }),
      tableOf(
        "Some of the points",
        points.filter((_, at) => at % stride === 0 || at === points.length - 1),
        {
          [field]: (row: SweepResult["points"][number]) => brief(row.value),
          "Profit rate": (row) => brief(row.profitRate),
          Case: (row) => row.case,
          ...scheduleColumns<SweepResult["points"][number]>((row) => row.schedule),
        },
      ),
    ],
    notes: [],
  };
}
