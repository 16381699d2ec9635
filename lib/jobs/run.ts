import type { Recommendation } from "../dispatch/recommend.ts";
import { InputError } from "../input/errors.ts";
import type { AnyPolicy } from "../policy.ts";
import { type ByteSource, memorySource, type SaveFile, sourceOf } from "../table/bytes.ts";
import type { Parcel, PlanContext, StoredParcel } from "./kind.ts";
import { type CheckedRequest, checkRequest, type JobRequest, type JobResult, type Kind, stepsOf } from "./registry.ts";

export interface RunOptions {
  /** The table of a `catalog` or `lane` request that has no `items`, or the export of a `plan` request that has no `orders`. */
  file?: Uint8Array | ArrayBuffer | ByteSource;
  /** The exports of a `plan` request, when there are several. */
  files?: (Uint8Array | ArrayBuffer | ByteSource)[];
  /** Receives the files that the job makes, such as the whole ranking. It must read each to its end. */
  save?: SaveFile;
  /** Receives remarks on how the file was read. */
  warn?: PlanContext["warn"];
}

/** Stands in for an upload id when the caller holds the file. */
export const OWN_FILE = "00000000-0000-0000-0000-000000000000";

export const discard: SaveFile = async (_, content) => {
  for await (const _block of content);
};

/** Runs a request in this thread. Rejects with an InputError that names each faulty field. */
export function runJob(
  request: JobRequest<"recommend"> & { adaptive: true },
  options?: RunOptions,
): Promise<Recommendation<AnyPolicy>>;
export function runJob<K extends Kind>(
  request: { kind: K } & JobRequest<K>,
  options?: RunOptions,
): Promise<JobResult<K>>;
// Without this, a request held in a variable that omits an optional field would match only the last signature.
export function runJob<K extends Kind>(request: { kind: K }, options?: RunOptions): Promise<JobResult<K>>;
export function runJob(request: unknown, options?: RunOptions): Promise<JobResult>;
export async function runJob(
  input: unknown,
  { file, files, save = discard, warn }: RunOptions = {},
): Promise<JobResult | Recommendation<AnyPolicy>> {
  const request = checkRequest(
    (file || files) && !Object(input).uploads ? { upload: OWN_FILE, ...(input as object) } : input,
  );
  const steps = stepsOf(request.kind);
  const parts: StoredParcel[] = [];
  for await (const shard of steps.plan(request, {
    file: file === undefined ? undefined : sourceOf(file, "file"),
    files: files?.map((one, at) => sourceOf(one, `files[${at}]`)),
    warn,
  })) {
    const { value, data } = runShard(request, shard);
    parts.push({ value, data: data && memorySource(data) });
  }
  return mergeParts(request, parts, save);
}

export function runShard(request: CheckedRequest, shard: Parcel): Parcel {
  const { value, data } = stepsOf(request.kind).run(request, shard);
  return { value: asJson(value), data };
}

export async function mergeParts(request: CheckedRequest, parts: StoredParcel[], save: SaveFile): Promise<JobResult> {
  return asJson(await stepsOf(request.kind).merge(request, parts, save)) as JobResult;
}

/** The value as it would come back from storage, so that every route to a result sees the same thing. */
export function asJson<Value>(value: Value): Value {
  const text = JSON.stringify(value, (key, field) => {
    if (typeof field !== "number" || Number.isFinite(field)) return field;
    throw new InputError(
      `The figures are too far apart in size for ${key || "the result"} to be computed. Choose units that bring them closer to 1.`,
    );
  });
  return JSON.parse(text);
}
