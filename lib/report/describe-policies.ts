import { instructionFor, limitBands, ordersOf, stockOf } from "../dispatch/instruction.ts";
import { adaptiveObstacle, fallbackNote } from "../dispatch/recommend.ts";
import type { CheckedRequest, JobResult } from "../jobs/registry.ts";
import type { Estimate } from "../numeric/estimate.ts";
import { type AnyPolicy, highestLimit, lockerLoad } from "../policy.ts";
import { applying, brief, counted, listed, percent, rough } from "../text/figures.ts";
import type { Speech } from "../text/units.ts";
import { timeNote } from "./describe-cycle.ts";
import { type Description, tableOf } from "./description.ts";

const unlessLoss = (operate: boolean, advice: string) =>
  operate ? advice : `Do not operate: it makes a loss. To lose the least: ${advice}`;
const earning = (rate: number, say: Speech) => `This rule ${rate < 0 ? "loses" : "earns"} ${say.rate(Math.abs(rate))}`;

/** A share that matters to a tenth of a per cent, and no further. */
const share = (value: number | null) =>
  value !== null && value > 0 && value < 0.0005 ? "under 0.1%" : percent(value && Math.round(1000 * value) / 1000);

const limitsTable = (policy: AnyPolicy) =>
  tableOf("When the truck leaves", policy.kind === "adaptive" ? limitBands(policy) : [], {
    "Stock in the locker, units": stockOf,
    "Waiting orders that send it": (band) => (band.limit === 0 ? "none: it leaves at once" : ordersOf(band)),
  });

export function describeRegular(
  { item }: CheckedRequest<"regular">,
  result: JobResult<"regular">,
  say: Speech,
): Description {
  const instruction = instructionFor(
    { kind: "regular-only", regularLimit: item.truckCapacity },
    item.promisedTime,
    say,
  );
  return {
    title: "Regular delivery only",
    headline: unlessLoss(result.operate, instruction),
    figures: [
      ["Profit", say.rate(result.profitRate)],
      ["Mean time between trucks", say.time(result.expectedInterval)],
      ["Mean load", `${rough(result.expectedLoad)} units`],
      ["Trucks that leave full", share(result.fullTruckShare)],
      ["Profit with a truck of any size", say.rate(result.upperBounds.unlimitedCapacity)],
      ["Profit with no promise", say.rate(result.upperBounds.unlimitedPromise)],
    ],
    tables: [],
    notes: timeNote(say),
  };
}

const ARRIVALS = { steady: "at an even pace", poisson: "at random" };
const BOUNDS = { economic: "the cost of holding", demand: "same-day demand", capacity: "the truck's size" };

export function describePremiumSearch(
  { item }: CheckedRequest<"premium-search">,
  result: JobResult<"premium-search">,
  say: Speech,
): Description {
  const { policy, trueProfitRate } = result;
  const truly = (rate: number | null) => (rate === null ? "stock grows without end" : say.rate(rate));
  return {
    title: "The thesis's rule",
    headline: unlessLoss(result.operate, instructionFor(policy, item.promisedTime, say)),
    figures: [
      ["Profit, as the thesis estimates it", say.rate(result.profitRate)],
      ["Exact profit, same-day orders at an even pace", truly(trueProfitRate.steady)],
      ["Exact profit, same-day orders at random", truly(trueProfitRate.poisson)],
      ["Mean time between trucks", say.time(result.expectedInterval)],
      [
        "The locker's units are limited by",
        listed(
          result.bindingBounds.map((bound) => BOUNDS[bound]),
          "and",
        ),
      ],
    ],
    tables: [],
    notes: ["A recommend job searches better rules too.", ...timeNote(say)],
  };
}

export function describeSimulation(
  request: CheckedRequest<"simulate">,
  result: JobResult<"simulate">,
  say: Speech,
): Description {
  const within = ({ mean, halfWidth }: Estimate, show: (value: number) => string, after = "") =>
    `${show(mean)}${after} (± ${show(Number(halfWidth.toPrecision(2)))})`;
  const runs = `${counted(result.replications, "run")} of ${counted(result.cycles, "truck")}`;
  return {
    title: "Simulation",
    headline: `${earning(result.profitRate.mean, say)}: ${instructionFor(request.policy, request.item.promisedTime, say)}`,
    warnings: result.steadyState
      ? []
      : ["Under this rule stock grows without end, so these figures depend on how long the runs are."],
    figures: [
      ["Profit", within(result.profitRate, say.money, ` ${say.per}`)],
      ["Average stock", within(result.averageStock, brief, " units")],
      ["Same-day demand lost", within(result.lostPremiumShare, percent)],
      ["Time between trucks", within(result.interval, say.time)],
    ],
    tables: [limitsTable(request.policy)],
    notes: [
      `95% intervals from ${runs}, with same-day orders ${ARRIVALS[request.premiumArrivals]} and seed ${result.seed}.`,
      ...timeNote(say),
    ],
  };
}

function runningFigures(
  result: Pick<JobResult<"evaluate">, "averageStock" | "lostPremiumShare" | "expectedInterval" | "truckFill">,
  say: Speech,
): Description["figures"] {
  const { averageStock, lostPremiumShare, expectedInterval, truckFill } = result;
  return applying([
    averageStock && ["Average stock", `${rough(averageStock)} units`],
    lostPremiumShare > 0 && ["Same-day demand lost", share(lostPremiumShare)],
    ["Mean time between trucks", say.time(expectedInterval)],
    truckFill !== null && ["Truck fill", share(truckFill)],
  ]);
}

export function describeEvaluation(
  request: CheckedRequest<"evaluate">,
  result: JobResult<"evaluate">,
  say: Speech,
): Description {
  const { approximation, profitRate } = result;
  const instruction = instructionFor(request.policy, request.item.promisedTime, say);
  const endless =
    "Under this rule stock grows without end: each truck brings more than sells between trucks. Send less, or refill the locker to a target.";
  return {
    title: "Value of a rule",
    headline: profitRate === null ? endless : `${earning(profitRate, say)}: ${instruction}`,
    figures: applying([
      profitRate !== null && ["Profit", say.rate(profitRate)],
      ...runningFigures(result, say),
      approximation && ["Profit, as the thesis estimates it", say.rate(approximation.profitRate)],
    ]),
    tables: [limitsTable(request.policy)],
    notes: [
      `Long-run values, computed for same-day orders that come ${ARRIVALS[request.premiumArrivals]}.`,
      ...timeNote(say),
    ],
  };
}

/** What sends the truck, besides the promise, in a few words. */
export function triggerOf(policy: AnyPolicy): string {
  if (policy.kind === "adaptive") return `up to ${counted(highestLimit(policy), "order")}, by the stock`;
  return `${counted(policy.regularLimit, "order")}${policy.kind === "top-up" && policy.shipWhenEmpty ? " or an empty locker" : ""}`;
}

export function contenders({ families, thesis }: JobResult<"recommend">) {
  const all: [string, { policy: AnyPolicy; profitRate: number | null } | null | undefined][] = [
    ["Leave by the stock too", families.adaptive],
    ["Refill to a target", families.topUp],
    ["Same load each time", families.fixed],
    ["The thesis's rule", thesis],
    ["No same-day", families.regularOnly],
  ];
  return all.flatMap(([name, scored]) =>
    scored ? [{ name, policy: scored.policy, profitRate: scored.profitRate }] : [],
  );
}

export function describeRecommendation(
  request: CheckedRequest<"recommend">,
  result: JobResult<"recommend">,
  say: Speech,
): Description {
  const { policy, operate, gapShare, gain } = result;
  const room =
    (gapShare ?? 0) < 0.0005
      ? "No rule can earn noticeably more."
      : `No rule can earn more than ${say.rate(result.upperBound)}, which is ${share(gapShare)} away.`;
  const mayAdapt = !request.adaptive && (gapShare ?? 0) > 0.01 && !adaptiveObstacle(request);
  const isEmpty = policy.kind !== "regular-only" && lockerLoad(policy) === 0;
  return {
    title: "Recommended rule",
    headline: unlessLoss(operate, instructionFor(policy, request.item.promisedTime, say)),
    lead: applying([
      operate && room,
      result.families.adaptive === null && fallbackNote(request),
      mayAdapt && 'A rule that also looks at the stock may earn more: add "adaptive": true to the request.',
    ]),
    warnings: applying([
      isEmpty &&
        "The locker stays empty. This rule wins only because regular demand changes when same-day is on offer: check those two rates.",
    ]),
    figures: applying([
      ["Profit", say.rate(result.profitRate)],
      gain > 0 && ["Gain from same-day", say.rate(gain)],
      ...runningFigures(result, say),
    ]),
    tables: [
      limitsTable(policy),
      tableOf("The best rule of each sort", contenders(result), {
        Rule: (row) => row.name,
        "Truck leaves at": (row) => triggerOf(row.policy),
        "Locker, units": (row) => brief(lockerLoad(row.policy)),
        [`Profit ${say.per}`]: (row) => (row.profitRate === null ? "–" : say.money(row.profitRate)),
      }),
    ],
    notes: applying([
      request.lockerCapacity !== undefined &&
        "Rules with the same load each time are left out: their leftover stock has no limit, so none is sure to fit the locker.",
      ...timeNote(say),
    ]),
  };
}
