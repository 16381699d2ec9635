/** A job kind is a request schema and three pure steps. The library, the command and the Lambdas all call these. */

import type * as z from "zod";
import { wholeNumber } from "../input/fields.ts";
import { LIMITS } from "../limits.ts";
import type { History } from "../orders/history.ts";
import type { Watch } from "../orders/room.ts";
import type { ByteSource, SaveFile } from "../table/bytes.ts";
import type { Warn } from "../table/table.ts";

/** A shard or a partial result: a value that survives JSON, and bulk data beside it. */
export interface Parcel<Value = unknown> {
  value: Value;
  data?: Uint8Array | undefined;
  /** On a shard: about how many the job will have, for a progress bar. */
  expected?: number;
}

/** A partial result as `merge` sees it. Its data stays where it was stored, and is read in ranges. */
export interface StoredParcel<Value = unknown> {
  value: Value;
  data?: ByteSource | undefined;
}

export const valuesOf = <Value>(parts: StoredParcel<Value>[]) => parts.map((part) => part.value);

export interface PlanContext {
  /** The file that the request's `upload` names. */
  file?: ByteSource | undefined;
  /** The files that its `uploads` name. */
  files?: ByteSource[] | undefined;
  /** In place of those, for a running locker's plan. */
  history?: History | undefined;
  warn?: Warn | undefined;
  watch?: Watch | undefined;
}

export type Summary = Record<string, string | number | boolean | null>;

export interface JobKind<Request = unknown, Shard = unknown, Part = unknown, Result = unknown> {
  schema: z.ZodType<Request>;
  plan(request: Request, context: PlanContext): Iterable<Parcel<Shard>> | AsyncIterable<Parcel<Shard>>;
  run(request: Request, shard: Parcel<Shard>): Parcel<Part>;
  merge(request: Request, parts: StoredParcel<Part>[], save: SaveFile): Result | Promise<Result>;
  /** The few figures that go into the completion event. */
  summary(result: Result): Summary;
}

export const shardsField = wholeNumber(1, LIMITS.shards, "how many shards to split the work into").optional();

/** Units `first` up to, but not including, `end`. */
export interface Span {
  first: number;
  end: number;
}

const TARGET_SECONDS = 2;

/** How many shards `seconds` of work gets: as asked, but never so few that one could outlast a worker. */
export function shardCount(seconds: number, asked: number | undefined): number {
  const wanted = asked ?? Math.ceil(seconds / TARGET_SECONDS);
  return Math.min(LIMITS.shards, Math.max(1, wanted, Math.ceil(seconds / LIMITS.shardSeconds)));
}

export function spans(units: number, count: number): Span[] {
  const parts = Math.min(units, count);
  const edge = (part: number) => Math.floor((units * part) / parts);
  return Array.from({ length: parts }, (_, part) => ({ first: edge(part), end: edge(part + 1) }));
}

interface Computation<Schema extends z.ZodType, Part, Result> {
  schema: Schema;
  /** How many equal units the work has, and the seconds that they take together on one core. */
  work(request: z.output<Schema>): { units: number; seconds: number };
  run(request: z.output<Schema>, span: Span): Part;
  merge(request: z.output<Schema>, parts: Part[]): Result;
  summary(result: Result): Summary;
}

/** A kind that reads and writes no files. `solve` runs it in one synchronous call. */
export function computation<Schema extends z.ZodType<{ shards?: number | undefined }>, Part, Result>(
  steps: Computation<Schema, Part, Result>,
) {
  type Request = z.output<Schema>;
  return {
    schema: steps.schema,
    plan(request: Request): Parcel<Span>[] {
      const { units, seconds } = steps.work(request);
      return spans(units, shardCount(seconds, request.shards)).map((value) => ({ value }));
    },
    run: (request: Request, shard: Parcel<Span>): Parcel<Part> => ({ value: steps.run(request, shard.value) }),
    merge: (request: Request, parts: StoredParcel<Part>[]): Result => steps.merge(request, valuesOf(parts)),
    summary: steps.summary,
    solve: (request: Request): Result =>
      steps.merge(request, [steps.run(request, { first: 0, end: steps.work(request).units })]),
  };
}

/** A kind that is over in milliseconds, and so is always one shard. */
export function singleStep<Schema extends z.ZodType<{ shards?: number | undefined }>, Result>(
  schema: Schema,
  solve: (request: z.output<Schema>) => Result,
  summary: (result: Result) => Summary,
) {
  const work = () => ({ units: 1, seconds: 0 });
  return computation({ schema, work, run: solve, merge: (_, parts: Result[]) => parts[0]!, summary });
}
