import { PHASES, type Schedule } from "../cycle/model.ts";
import type { OfferMeasures } from "../cycle/offers.ts";
import type { CycleResult } from "../jobs/cycle.ts";
import type { CheckedRequest } from "../jobs/registry.ts";
import type { SweepResult } from "../jobs/sweep.ts";
import { applying, brief, briefOrDash, counted, listed, rough } from "../text/figures.ts";
import type { Speech } from "../text/units.ts";
import { FIELD_LABELS, fieldValue, unitOf } from "./describe-inputs.ts";
import { type Columns, type Description, type TextTable, tableOf } from "./description.ts";

export const PHASE_NAMES = { premiumOnly: "same-day only", both: "same-day and regular", regularOnly: "regular only" };

export function scheduleColumns<Row>(of: (row: Row) => Schedule | undefined, say: Speech): Columns<Row> {
  const cell = (phase: keyof Schedule) => (row: Row) => briefOrDash(of(row)?.[phase] ?? null);
  return {
    [`Same-day only, ${say.times}`]: cell("premiumOnly"),
    [`Both, ${say.times}`]: cell("both"),
    [`Regular only, ${say.times}`]: cell("regularOnly"),
  };
}

function advice({ schedule, interval, lockerStock, case: label }: CycleResult, say: Speech): string {
  if (label === "4.8") return "This offer has no demand to serve.";
  if (interval === 0) return "Trucks are free, so send them as often as you can and keep same-day delivery on offer.";
  const phases = PHASES.filter((phase) => schedule[phase] > 0);
  const offers = phases.map(
    (phase) => `${PHASE_NAMES[phase]} ${phases.length > 1 ? `for ${say.time(schedule[phase])}` : "until the next"}`,
  );
  const stock =
    lockerStock > 0
      ? `with ${counted(lockerStock < 10 ? Number(lockerStock.toPrecision(2)) : Math.round(lockerStock), "unit")} for the locker`
      : "with nothing for the locker";
  return `Send a truck every ${say.time(interval).replace(/^1 /, "")}, ${stock}. After each truck, offer ${offers.join(", then ")}.`;
}

function explanationTables({ explanation }: CycleResult, say: Speech): TextTable[] {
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
    tableOf(
      "Restricted offers, with their loss in percent",
      offers,
      {
        Offer: (row) => row.offer.replace("premium", "same-day"),
        [`Profit ${say.per}`]: (row) => brief(row.profitRate),
        ...measures((row: Offer) => row),
      },
      "PC is the loss against the best schedule, and IPC against free trucks and storage. The nominal ones are relative to regular delivery alone.",
    ),
    tableOf("Worst-case bounds on that loss", offers, {
      Offer: (row) => row.offer.replace("premium", "same-day"),
      ...measures((row: Offer) => row.worstCase),
    }),
    tableOf("Other optima", alternativeOptima, {
      Case: (row) => row.case,
      ...scheduleColumns<(typeof alternativeOptima)[number]>((row) => row.schedule, say),
    }),
    tableOf("The thesis's 32 cases, and why each is or is not the best", cases, {
      Case: (row) => row.case,
      Status: (row) => row.status,
      ...scheduleColumns<(typeof cases)[number]>((row) => row.candidate?.schedule, say),
      [`Profit ${say.per}`]: (row) => briefOrDash(row.candidate?.profitRate ?? null),
      "Why not": (row) => row.violations[0] ?? "",
    }),
  ];
}

export const timeNote = (say: Speech) =>
  say.assumesDays ? ["The item's times are taken to be in days. --time-unit names another unit."] : [];

export function describeCycle(_: CheckedRequest<"cycle">, result: CycleResult, say: Speech): Description {
  const { promisedTime, truckCapacity } = result.shadowPrices;
  return {
    title: "Offer schedule",
    headline: result.operate
      ? advice(result, say)
      : `Do not operate: no schedule makes a profit. To lose the least: ${advice(result, say)}`,
    figures: applying([
      ["Profit", say.rate(result.profitRate)],
      ["With regular delivery only", say.rate(result.regularOnlyProfitRate)],
      result.gain > 0 && ["Gain from same-day", say.rate(result.gain)],
      ["Load on each truck", `${rough(result.load)} units`],
      promisedTime > 0 && [`Worth of a promise ${say.time(1)} longer`, say.rate(promisedTime)],
      truckCapacity > 0 && ["Worth of one more unit of truck", say.rate(truckCapacity)],
    ]),
    tables: explanationTables(result, say),
    notes: timeNote(say),
  };
}

export function describeSweep(
  { field, from, to }: CheckedRequest<"sweep">,
  { points, breakpoints, zeroCrossings }: SweepResult,
  say: Speech,
): Description {
  const [label, show] = [FIELD_LABELS[field], (value: number) => fieldValue(field, value, say)];
  const column = `${label}, ${unitOf(field, say)}`;
  const crossings = zeroCrossings.map(
    ({ at, profitableAbove }) => `${profitableAbove ? "starts" : "stops"} paying at ${show(at)}`,
  );
  const paying =
    crossings.length > 0
      ? `Operating ${listed(crossings, "and")}.`
      : points[0]!.operate
        ? "Operating pays throughout."
        : "Operating never pays.";
  const changes =
    breakpoints.length > 0
      ? `changes ${["once", "twice"][breakpoints.length - 1] ?? counted(breakpoints.length, "time")}`
      : "stays the same";
  const stride = Math.ceil((points.length - 1) / 10);
  return {
    title: `Sweep: ${label.toLowerCase()}`,
    headline: `${label}: as it goes from ${show(from)} to ${show(to)}, the best kind of schedule ${changes}. ${paying}`,
    figures: [points[0]!, points.at(-1)!].map((point) => [
      `Profit at ${show(point.value)}`,
      say.rate(point.profitRate),
    ]),
    tables: [
      tableOf("Where the schedule changes, by the thesis's cases", breakpoints, {
        [column]: (row: SweepResult["breakpoints"][number]) => String(Number(row.at.toPrecision(5))),
        "From case": (row) => row.from,
        "To case": (row) => row.to,
      }),
      tableOf(
        "Some of the points",
        points.filter((_, at) => at % stride === 0 || at === points.length - 1),
        {
          [column]: (row: SweepResult["points"][number]) => brief(row.value),
          [`Profit ${say.per}`]: (row) => brief(row.profitRate),
          Case: (row) => row.case,
          ...scheduleColumns<SweepResult["points"][number]>((row) => row.schedule, say),
        },
      ),
    ],
    notes: timeNote(say),
  };
}
