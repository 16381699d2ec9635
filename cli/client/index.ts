/** `shipfold/client`: the typed client of the HTTP API, which the command uses too. */
import type {
  JobList,
  JobStatus,
  JobView,
  LockerList,
  ProblemCode,
  ProblemDocument,
  UploadView,
} from "../../functions/http/contract.ts";
import { REFERABLE_FIELDS, type WithReferences } from "../../functions/http/referable.ts";
import { InputError, messageOf } from "../../lib/input/errors.ts";
import type { JobRequest, JobResult, Kind } from "../../lib/jobs/registry.ts";
import { LIMITS } from "../../lib/limits.ts";
import type { LockerEvent } from "../../lib/running/events.ts";
import type { LockerView as Locker, TruckView as Truck } from "../../lib/running/view.ts";
import { authoriserFor, type ClientOptions, endpointUrl, fetchPatiently, sleep } from "./transport.ts";

export type { ClientOptions, JobList, JobStatus, Locker, LockerEvent, LockerList, ProblemDocument, Truck };
export type LockerRequest = WithReferences<Omit<JobRequest<"plan">, "kind">> & {
  replanDays?: number;
  shopZone?: string;
};
export type Job<K extends Kind = Kind> = Omit<JobView, "kind" | "result"> & { kind: K; result?: JobResult<K> };

/** The service refused a call, or a job did not succeed. Faults in the input are InputErrors instead. */
export class ServiceError extends Error {
  override readonly name = "ServiceError";
  readonly problem: Partial<ProblemDocument>;
  /** The problem's code, with a type that has those of lockers and uploads too. */
  readonly code: ProblemCode | undefined;

  constructor(message: string, problem: Partial<ProblemDocument> = {}) {
    super(message);
    this.problem = problem;
    this.code = problem.code;
  }
}

/** The gateway's own refusals have only a status. */
const CODES: Record<number, ProblemDocument["code"]> = {
  401: "forbidden",
  403: "forbidden",
  404: "no-route",
  429: "unavailable",
  503: "unavailable",
  504: "unavailable",
};

function errorFrom(problem: Partial<ProblemDocument> & { message?: string }, status: number, lead: string): Error {
  const detail = problem.detail ?? problem.message ?? "no reason given";
  return status === 400 || status === 413
    ? new InputError(problem.errors ?? detail)
    : new ServiceError(`${lead}: ${detail}`, { status, code: CODES[status] ?? "internal", ...problem });
}

async function transfer(url: string, init?: () => RequestInit): Promise<Response> {
  const response = await fetchPatiently(url, init);
  if (!response.ok)
    throw new ServiceError(`The file store answered ${response.status}: ${(await response.text()).slice(0, 300)}`, {
      status: response.status,
    });
  return response;
}

const pathOf = (id: string) => `/v1/jobs/${encodeURIComponent(id)}`;

const lockerPath = (id: string) => `/v1/lockers/${encodeURIComponent(id)}`;
const bytesOf = (value: unknown) => new Blob([JSON.stringify(value)]);
const EVENTS_A_CALL = 500;

export class ShipfoldClient {
  private readonly options: ClientOptions;
  private readonly base: URL;
  private authorise: ReturnType<typeof authoriserFor> | undefined;

  constructor(options: ClientOptions) {
    this.options = options;
    this.base = endpointUrl(options.endpoint);
  }

  /** Gives the id for a request's `upload`. */
  async upload(file: Blob | Uint8Array): Promise<string> {
    const body = file instanceof Uint8Array ? new Blob([file as Uint8Array<ArrayBuffer>]) : file;
    if (body.size === 0) throw new InputError("The file is empty.");
    const { upload, url } = await this.call<UploadView>("POST", "/v1/uploads", { bytes: body.size });
    await transfer(url, () => ({ method: "PUT", body }));
    return upload;
  }

  async deleteUpload(id: string): Promise<void> {
    await this.call("DELETE", `/v1/uploads/${encodeURIComponent(id)}`);
  }

  /** A call that is repeated keeps its key, and so makes one job. A plan, stock or rules too large for a body go as uploads. */
  async submit(
    request: (JobRequest | WithReferences<JobRequest<"plan">> | WithReferences<JobRequest<"manifest">>) & {
      reference?: string;
    },
    { idempotencyKey = crypto.randomUUID() as string } = {},
  ): Promise<{ id: string; status: JobStatus }> {
    return this.call("POST", "/v1/jobs", await this.fitted(request), { "idempotency-key": idempotencyKey });
  }

  get<K extends Kind = Kind>(id: string): Promise<Job<K>> {
    return this.call("GET", pathOf(id));
  }

  /** Gives the job once it has succeeded, with its result however large that is. Rejects if it fails or is cancelled. */
  async wait<K extends Kind = Kind>(
    id: string,
    { onProgress, signal }: { onProgress?(done: number, total: number): void; signal?: AbortSignal } = {},
  ) {
    for (let waited = 0; ; ) {
      signal?.throwIfAborted();
      const job = await this.get<K>(id).catch((error) => {
        throw new ServiceError(
          `Job ${id} was accepted, but GET /v1/jobs/${id} failed. ${messageOf(error)}`,
          error.problem,
        );
      });
      onProgress?.(job.progress.done, job.progress.total);
      if (job.status === "cancelled") throw new ServiceError(`Job ${id} was cancelled.`);
      if (job.error) throw errorFrom(job.error, job.error.status, `Job ${id} failed`);
      if (job.status === "succeeded")
        return {
          ...job,
          result: (job.resultUrl ? await (await transfer(job.resultUrl)).json() : job.result) as JobResult<K>,
        };
      const pause = Math.min(2000, 25 + waited / 20);
      await sleep(pause);
      waited += pause;
    }
  }

  /** One of a job's `downloads`. It is fetched only if it is read. */
  async *download(url: string): AsyncGenerator<Uint8Array> {
    yield* (await transfer(url)).body!;
  }

  cancel(id: string): Promise<Job> {
    return this.call("POST", `${pathOf(id)}/cancel`);
  }

  async delete(id: string): Promise<void> {
    await this.call("DELETE", pathOf(id));
  }

  request(id: string): Promise<JobRequest> {
    return this.call("GET", `${pathOf(id)}/request`);
  }

  list(query: { status?: JobStatus; kind?: Kind; limit?: number; cursor?: string } = {}): Promise<JobList> {
    const given = Object.entries(query).flatMap(([name, value]) =>
      value === undefined ? [] : [[name, String(value)]],
    );
    return this.call("GET", `/v1/jobs?${new URLSearchParams(given)}`);
  }

  health(): Promise<{ status: "ok"; environment: string }> {
    return this.call("GET", "/v1/health");
  }

  /** Makes a running locker, or replaces its settings. Orders that are given join its history. */
  async putLocker(id: string, request: LockerRequest): Promise<Locker> {
    return this.call("PUT", lockerPath(id), await this.fitted({ ...request, kind: "plan" }));
  }

  getLocker(id: string): Promise<Locker> {
    return this.call("GET", lockerPath(id));
  }

  /** Gives the locker once it has a plan for its present settings. Rejects if that could not be made. */
  async waitForLocker(id: string, { signal }: { signal?: AbortSignal } = {}): Promise<Locker> {
    for (let pause = 25; ; pause = Math.min(2000, 1.1 * pause)) {
      signal?.throwIfAborted();
      const locker = await this.getLocker(id);
      const { planning, planError } = locker;
      if (!planning && planError) throw errorFrom(planError, planError.status, `Locker ${id} could not plan`);
      if (!planning) return locker;
      await sleep(pause);
    }
  }

  listLockers(): Promise<LockerList> {
    return this.call("GET", "/v1/lockers");
  }

  async deleteLocker(id: string): Promise<void> {
    await this.call("DELETE", lockerPath(id));
  }

  /** Sending an event twice does no harm. */
  async sendEvents(id: string, events: LockerEvent[]): Promise<void> {
    for (let at = 0; at < events.length; at += EVENTS_A_CALL)
      await this.call("POST", `${lockerPath(id)}/events`, events.slice(at, at + EVENTS_A_CALL));
  }

  getManifest(id: string, manifest: string): Promise<Truck> {
    return this.call("GET", `${lockerPath(id)}/manifests/${encodeURIComponent(manifest)}`);
  }

  private async fitted(request: { kind: string }): Promise<object> {
    if (!["plan", "manifest"].includes(request.kind) || bytesOf(request).size <= LIMITS.requestBytes) return request;
    const fields: Record<string, unknown> = { ...request };
    for (const field of REFERABLE_FIELDS) {
      const bytes = bytesOf(fields[field]);
      if (bytes.size > LIMITS.requestBytes / 20) fields[field] = { upload: await this.upload(bytes) };
    }
    return fields;
  }

  private async call<Body>(
    method: string,
    path: string,
    payload?: object,
    headers: Record<string, string> = {},
  ): Promise<Body> {
    this.authorise ??= authoriserFor(this.base, this.options);
    const [authorise, url] = [await this.authorise, this.base.origin + this.base.pathname.replace(/\/$/, "") + path];
    const init = {
      method,
      headers: { "content-type": "application/json", ...headers },
      body: payload && JSON.stringify(payload),
    };
    const response = await fetchPatiently(url, async () => ({
      ...init,
      headers: await authorise(url, init),
      redirect: "manual",
    }));
    // An answer too large for the API is in the file store, which must not be sent the API's credentials.
    if (response.status === 303) return (await transfer((await response.json()).url)).json();
    const body =
      response.status === 204
        ? {}
        : await response.json().catch(() => ({ message: "the answer is not JSON. Check --endpoint." }));
    if (!response.ok || body.message) throw errorFrom(body, response.status, `The service answered ${response.status}`);
    return body;
  }
}
