import * as z from "zod";
import {
  type Breakpoint,
  findChanges,
  type Sweep,
  type SweepPoint,
  sweepPoint,
  valueAt,
  type ZeroCrossing,
} from "../cycle/sweep.ts";
import { choice, describeRange, fields, figure, inRange, refuse, wholeNumber } from "../input/fields.ts";
import { completeItem, ITEM_FIELDS, type ItemField, itemSchema, MARGIN, MEANINGS, STEADY_RANGES } from "../item.ts";
import { LIMITS } from "../limits.ts";
import { offerField } from "./cycle.ts";
import { computation, shardsField } from "./kind.ts";

export interface SweepResult {
  field: ItemField;
  points: SweepPoint[];
  breakpoints: Breakpoint[];
  zeroCrossings: ZeroCrossing[];
}

const schema = fields({
  kind: z.literal("sweep"),
  item: itemSchema<never>([]),
  field: choice(ITEM_FIELDS),
  from: figure(MARGIN, "the lowest value of the field"),
  to: figure(MARGIN, "the highest value of the field"),
  points: wholeNumber(2, LIMITS.sweepPoints, "how many values to report").default(101),
  scale: choice(["linear", "log"]).default("linear"),
  offer: offerField,
  shards: shardsField,
}).superRefine((request, context) => {
  const { item, field, from, to, scale } = request;
  for (const name of ITEM_FIELDS.filter((other) => other !== field && item[other] === undefined)) {
    refuse(
      context,
      `item.${name}`,
      `item.${name} is missing. Write ${describeRange(STEADY_RANGES[name])}: ${MEANINGS[name]}.`,
    );
  }
  for (const end of (["from", "to"] as const).filter((one) => !inRange(request[one], STEADY_RANGES[field]))) {
    refuse(context, end, `${end} is ${request[end]}. For ${field}, write ${describeRange(STEADY_RANGES[field])}.`);
  }
  if (from >= to) refuse(context, "to", `to is ${to} and from is ${from}. Write a range that rises.`);
  if (scale === "log" && from < LIMITS.smallestRate) {
    refuse(context, "from", `from is ${from}. A log scale starts at ${LIMITS.smallestRate} or above.`);
  }
});

const sweepOf = (request: z.output<typeof schema>): Sweep => ({ ...request, item: completeItem(request.item) });

export const sweep = computation({
  schema,
  work: ({ points }) => ({ units: points, seconds: 2e-6 * points }),
  run(request, { first, end }) {
    const range = sweepOf(request);
    return Array.from({ length: end - first }, (_, i) =>
      sweepPoint(range, valueAt(range, first + i, request.points - 1)),
    );
  },
  merge: (request, parts): SweepResult => ({
    field: request.field,
    points: parts.flat(),
    ...findChanges(sweepOf(request)),
  }),
  summary: ({ field, breakpoints }) => ({ field, breakpoints: breakpoints.length }),
});
