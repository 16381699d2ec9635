import { instructionFor } from "../dispatch/instruction.ts";
import type { CheckedRequest, JobResult } from "../jobs/registry.ts";
import type { Estimate } from "../numeric/estimate.ts";
import { lockerLoad, type Policy } from "../policy.ts";
import { brief, briefOrDash, counted, listed, percent } from "../text/figures.ts";
import { TIME_NOTE } from "./describe-cycle.ts";
import { type Description, tableOf } from "./description.ts";

const unlessLoss = (operate: boolean, advice: string) =>
  operate ? advice : `Do not operate: it makes a loss. The least bad: ${advice}`;

export function describeRegular({ item }: CheckedRequest<"regular">, result: JobResult<"regular">): Description {
  const instruction = instructionFor({ kind: "regular-only", regularLimit: item.truckCapacity }, item.promisedTime);
  return {
    title: "Regular delivery only",
    headline: unlessLoss(result.operate, instruction),
    figures: [
      ["Profit rate", brief(result.profitRate)],
      ["Mean time between trucks", brief(result.expectedInterval)],
      ["Mean load", brief(result.expectedLoad)],
      ["Trucks that leave full", percent(result.fullTruckShare)],
      ["Profit rate with no capacity limit", brief(result.upperBounds.unlimitedCapacity)],
      ["Profit rate with no promise", brief(result.upperBounds.unlimitedPromise)],
    ],
    tables: [],
    notes: [TIME_NOTE],
  };
}

const ARRIVALS = { steady: "steady", poisson: "Poisson" };
const BOUNDS = { economic: "holding cost", demand: "premium demand (alpha)", capacity: "truck capacity" };

export function describePremiumSearch(
  { item }: CheckedRequest<"premium-search">,
  result: JobResult<"premium-search">,
): Description {
  const { policy, trueProfitRate } = result;
  const truly = (rate: number | null) => (rate === null ? "no steady state" : brief(rate));
  return {
    title: "The thesis's policy",
    headline: unlessLoss(result.operate, instructionFor(policy, item.promisedTime)),
    figures: [
      ["Regular limit and premium quantity", `(${policy.regularLimit}, ${policy.premiumQuantity})`],
      ["Profit rate, as the thesis approximates it", brief(result.profitRate)],
      ["True profit rate, steady premium demand", truly(trueProfitRate.steady)],
      ["True profit rate, Poisson premium demand", truly(trueProfitRate.poisson)],
      ["Mean time between trucks", brief(result.expectedInterval)],
      [
        "The quantity is limited by",
        listed(
          result.bindingBounds.map((bound) => BOUNDS[bound]),
          "and",
        ),
      ],
    ],
    tables: [],
    notes: ["A recommend job searches better policies too, and needs no alpha.", TIME_NOTE],
  };
}

export function describeSimulation(request: CheckedRequest<"simulate">, result: JobResult<"simulate">): Description {
  const within = ({ mean, halfWidth }: Estimate, show = brief) =>
    `${show(mean)} ± ${show(Number(halfWidth.toPrecision(2)))}`;
  const runs = `${counted(result.replications, "stream")} of ${counted(result.cycles, "truck")}`;
  return {
    title: "Simulation",
    headline: `This policy earns ${within(result.profitRate)} per unit of time: ${instructionFor(request.policy, request.item.promisedTime)}`,
    figures: [
      ["Profit rate", within(result.profitRate)],
      ["Average stock", within(result.averageStock)],
      ["Premium demand lost", within(result.lostPremiumShare, percent)],
      ["Time between trucks", within(result.interval)],
    ],
    tables: [],
    notes: [
      ...(result.steadyState
        ? []
        : ["The policy has no steady state. Stock grows without end, so these figures depend on the streams' length."]),
      `95% intervals from ${runs}, with ${ARRIVALS[request.premiumArrivals]} premium demand and seed ${result.seed}.`,
    ],
  };
}

export function describeEvaluation(request: CheckedRequest<"evaluate">, result: JobResult<"evaluate">): Description {
  const { approximation } = result;
  const instruction = instructionFor(request.policy, request.item.promisedTime);
  const thesis: Description["figures"] = [
    ["The thesis's approximate profit rate", briefOrDash(approximation?.profitRate ?? null)],
    ["Its error", briefOrDash(approximation?.error ?? null)],
  ];
  return {
    title: "Value of a policy",
    headline: result.note ?? `This policy earns ${briefOrDash(result.profitRate)} per unit of time: ${instruction}`,
    figures: [
      ["Profit rate", briefOrDash(result.profitRate)],
      ["Average stock", briefOrDash(result.averageStock)],
      ["Premium demand lost", percent(result.lostPremiumShare)],
      ["Mean time between trucks", brief(result.expectedInterval)],
      ["Truck fill", percent(result.truckFill)],
      ...(approximation ? thesis : []),
    ],
    tables: [],
    notes: [`Long-run values, computed for ${ARRIVALS[request.premiumArrivals]} premium demand.`],
  };
}

export function contenders({ families, thesis }: JobResult<"recommend">) {
  const all: [string, { policy: Policy; profitRate: number | null } | null][] = [
    ["Best top-up", families.topUp],
    ["Best fixed", families.fixed],
    ["The thesis's", thesis],
    ["Regular only", families.regularOnly],
  ];
  return all.flatMap(([name, scored]) =>
    scored ? [{ name, policy: scored.policy, profitRate: scored.profitRate }] : [],
  );
}

export function describeRecommendation(_: CheckedRequest<"recommend">, result: JobResult<"recommend">): Description {
  return {
    title: "Recommended policy",
    headline: result.instruction,
    figures: [
      ["Profit rate", brief(result.profitRate)],
      ["Upper bound on any policy", brief(result.upperBound)],
      ["Gap to the bound", percent(result.gapShare)],
      ["Gain from same-day", brief(result.gain)],
      ["Average stock", brief(result.averageStock)],
      ["Premium demand lost", percent(result.lostPremiumShare)],
      ["Mean time between trucks", brief(result.expectedInterval)],
      ["Truck fill", percent(result.truckFill)],
    ],
    tables: [
      tableOf("Policies compared", contenders(result), {
        Policy: (row) => row.name,
        "Regular limit": (row) => brief(row.policy.regularLimit),
        "Locker units": (row) => brief(lockerLoad(row.policy)),
        "True profit rate": (row) => briefOrDash(row.profitRate),
      }),
    ],
    notes: [...result.notes, TIME_NOTE],
  };
}
