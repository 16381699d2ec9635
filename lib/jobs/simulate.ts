import * as z from "zod";
import { fields, figure, refuse, wholeNumber } from "../input/fields.ts";
import { completeItem, type Item } from "../item.ts";
import { LIMITS } from "../limits.ts";
import { type AnyPolicy, checkPolicyFitsItem, highestLimit, policyFields } from "../policy.ts";
import { type Experiment, replicate, summarise } from "../simulation/simulate.ts";
import { grouped } from "../text/figures.ts";
import { computation, shardsField } from "./kind.ts";

const SECONDS_PER_CYCLE = 1e-7;

const warmupOf = (request: { cycles: number; warmup?: number | undefined }) =>
  request.warmup ?? Math.ceil(request.cycles / 10);

/** An adaptive policy's events are drawn one by one, and five of them take as long as another policy's cycle. */
function cycleCost({ item: given, policy }: { item: Partial<Item>; policy: AnyPolicy }): number {
  if (policy.kind !== "adaptive") return 1;
  const { regularDemandWithPremium: λ1, premiumDemand: λP, promisedTime } = completeItem(given);
  return Math.max(1, ((λ1 + λP) * Math.min(highestLimit(policy) / λ1, 1 / λ1 + promisedTime)) / 5) || 1;
}

export const seedField = wholeNumber(0, Number.MAX_SAFE_INTEGER, "the seed of the random numbers").default(1);

const schema = fields({
  kind: z.literal("simulate"),
  ...policyFields,
  intervalCv: figure({ min: 0, max: 10 }, "the coefficient of variation of gamma intervals").optional(),
  replications: wholeNumber(2, LIMITS.replications, "the number of independent streams").default(200),
  cycles: wholeNumber(1, LIMITS.cyclesPerReplication, "the trucks counted in each stream").default(10_000),
  warmup: wholeNumber(0, LIMITS.cyclesPerReplication, "the trucks ignored at the start of each stream").optional(),
  seed: seedField,
  shards: shardsField,
}).superRefine((request, context) => {
  checkPolicyFitsItem(request, context);
  const total = request.replications * (request.cycles + warmupOf(request));
  if (request.policy.kind === "adaptive" && request.intervalCv !== undefined)
    refuse(
      context,
      "intervalCv",
      "intervalCv cannot be used with an adaptive policy, whose orders and sales send the truck. Remove it.",
    );
  const most = Math.floor(LIMITS.simulatedCycles / cycleCost(request));
  const isStreamShort = (request.cycles + warmupOf(request)) * cycleCost(request) <= 2 * LIMITS.cyclesPerReplication;
  if (!isStreamShort)
    refuse(
      context,
      "cycles",
      "cycles is too many for one stream of this adaptive policy. Use fewer, and more replications.",
    );
  if (total <= most) return;
  refuse(
    context,
    "cycles",
    `replications × (cycles + warmup) is ${grouped(total)}, and the limit is ${grouped(most)}. ` +
      "Lower one of them, or use evaluate, which needs no sampling.",
  );
});

function experimentOf(request: z.output<typeof schema>): Experiment {
  return { ...request, item: completeItem(request.item), warmup: warmupOf(request) };
}

export const simulate = computation({
  schema,
  work: (request) => ({
    units: request.replications,
    seconds: SECONDS_PER_CYCLE * cycleCost(request) * request.replications * (request.cycles + warmupOf(request)),
  }),
  run: (request, { first, end }) => replicate(experimentOf(request), first, end),
  merge: (request, parts) => summarise(experimentOf(request), parts.flat()),
  summary: ({ profitRate }) => ({ profitRate: profitRate.mean, halfWidth: profitRate.halfWidth }),
});
