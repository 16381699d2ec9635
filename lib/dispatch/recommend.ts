import { InputError } from "../input/errors.ts";
import { poissonRanges } from "../item.ts";
import { LIMITS } from "../limits.ts";
import { gainOver, shareOf } from "../numeric/compare.ts";
import {
  type AdaptivePolicy,
  type AnyPolicy,
  type FixedPolicy,
  lockerLoad,
  type Policy,
  type RegularOnlyPolicy,
  type TopUpPolicy,
} from "../policy.ts";
import { applying, grouped } from "../text/figures.ts";
import { bestAdaptive } from "./best-adaptive.ts";
import type { Scored } from "./best-top-up.ts";
import { premiumBound } from "./bound.ts";
import { evaluatePolicy } from "./evaluate.ts";
import { instructionFor } from "./instruction.ts";
import { betterLeaders, type Leaders, type PolicyProblem, PolicySearch, STRIPES } from "./policy-search.ts";
import { fixedPolicy, PremiumSearch } from "./premium-search.ts";
import { regularService } from "./regular.ts";

export const RECOMMEND_RANGES = poissonRanges(LIMITS.recommendCapacity, "regularDemand", "regularDemandWithPremium");

/** The α of the thesis's own example. It shapes the comparison only, never the recommendation. */
const THESIS_ALPHA = 0.8;

/** `Chosen` takes in the adaptive kind only where the request asked for it. */
export interface Recommendation<Chosen extends AnyPolicy = Policy> {
  /** False when no policy makes a profit. `policy` is then the least bad one. */
  operate: boolean;
  policy: Chosen;
  profitRate: number;
  /** No policy of any kind earns more, within the limits. */
  upperBound: number;
  /** upperBound − profitRate, and that as a share of the bound's size. */
  gap: number;
  gapShare: number | null;
  /** The profit rate less the regular-only one, each floored at 0. */
  gain: number;
  instruction: string;
  averageStock: number;
  lostPremiumShare: number;
  expectedInterval: number;
  truckFill: number;
  premiumBound: number;
  /** Null where no policy of the family meets the limits. */
  families: {
    regularOnly: Scored<RegularOnlyPolicy> | null;
    fixed: Scored<FixedPolicy> | null;
    topUp: Scored<TopUpPolicy> | null;
    /** Present when it was asked for. */
    adaptive?: Scored<AdaptivePolicy> | null;
  };
  /** Algorithm 2's answer, which ignores the limits, at its true and its approximate value. */
  thesis: { alpha: number; policy: FixedPolicy; profitRate: number | null; approximateProfitRate: number };
  notes: string[];
}

/** The whole search in one call. */
export function recommendPolicy(problem: PolicyProblem): Recommendation<AnyPolicy> {
  const search = new PolicySearch(problem);
  const seed = search.seed();
  const stripes = Array.from({ length: STRIPES }, (_, index) => search.stripe(index, seed));
  return recommendFrom(problem, stripes.reduce(betterLeaders));
}

export function recommendFrom(problem: PolicyProblem, leaders: Leaders): Recommendation<AnyPolicy> {
  const { item, premiumArrivals } = problem;
  const mustServe = item.premiumDemand > 0 && (problem.minServedShare ?? 0) > 0;
  const regular = regularService(item).profitRate;
  const regularOnly = {
    policy: { kind: "regular-only" as const, regularLimit: item.truckCapacity },
    profitRate: regular,
  };
  const obstacle = adaptiveObstacle(problem);
  const adaptive =
    (problem.adaptive &&
      !obstacle &&
      leaders.topUp &&
      bestAdaptive(item, leaders.topUp.policy, problem.lockerCapacity)) ||
    null;
  const families = { regularOnly: mustServe ? null : regularOnly, ...leaders, ...(problem.adaptive && { adaptive }) };
  // A lead within the evaluation's own error goes to the simpler family.
  const best = [families.regularOnly, families.topUp, families.fixed, adaptive].reduce<Scored<AnyPolicy> | null>(
    (a, b) => (b && (!a || b.profitRate > a.profitRate + 1e-10 * Math.abs(a.profitRate)) ? b : a),
    null,
  );
  if (!best) {
    throw new InputError(
      `minServedShare is ${problem.minServedShare}, but the truck or the locker has no room for premium stock. ` +
        "Raise item.truckCapacity to 2 or lockerCapacity to 1, or drop minServedShare.",
      "minServedShare",
    );
  }

  const { policy, profitRate } = best;
  const values = evaluatePolicy(item, policy, premiumArrivals);
  const premium = premiumBound(item, mustServe ? problem : { lockerCapacity: problem.lockerCapacity });
  const bound = mustServe ? premium : Math.max(premium, regular);
  const upperBound = profitRate - bound < 1e-9 * Math.abs(bound) ? Math.max(bound, profitRate) : bound;
  const thesis = new PremiumSearch(item, THESIS_ALPHA).best();
  const instruction = instructionFor(policy, item.promisedTime);
  return {
    operate: profitRate > 0,
    policy,
    profitRate,
    upperBound,
    gap: upperBound - profitRate,
    gapShare: shareOf(upperBound - profitRate, Math.abs(upperBound)),
    gain: gainOver(profitRate, regular),
    instruction:
      profitRate > 0 ? instruction : `Do not operate: no policy is profitable. To lose the least: ${instruction}`,
    averageStock: values.averageStock!,
    lostPremiumShare: values.lostPremiumShare,
    expectedInterval: values.expectedInterval,
    truckFill: values.truckFill!,
    premiumBound: premium,
    families,
    thesis: {
      alpha: THESIS_ALPHA,
      policy: fixedPolicy(thesis),
      profitRate: evaluatePolicy(item, fixedPolicy(thesis), premiumArrivals).profitRate,
      approximateProfitRate: thesis.profitRate,
    },
    notes: applying([
      problem.lockerCapacity !== undefined &&
        "Fixed policies are left out: their leftover stock has no upper limit, so none is sure to fit the locker.",
      policy.kind !== "regular-only" &&
        lockerLoad(policy) === 0 &&
        "The locker stays empty. This policy wins only because the item's regular demand changes when same-day is listed: check regularDemand against regularDemandWithPremium.",
      problem.adaptive && !adaptive && fallbackNote(problem),
    ]),
  };
}

/** Why no adaptive policy can be searched for, if so. */
export function adaptiveObstacle({ item, premiumArrivals, minServedShare }: PolicyProblem): string | undefined {
  if (premiumArrivals === "steady") return "it is solved for Poisson demand alone, and premiumArrivals is steady";
  if (minServedShare) return "it is not solved under a minServedShare";
  if (item.truckCapacity > LIMITS.adaptiveCapacity)
    return `it is solved for a truckCapacity of up to ${grouped(LIMITS.adaptiveCapacity)}`;
  return item.premiumDemand === 0 ? "the item has no same-day demand" : undefined;
}

export const fallbackNote = (problem: PolicyProblem) =>
  `No adaptive policy was tried: ${adaptiveObstacle(problem) ?? "this item has too many states"}. This is the best of the other kinds.`;
