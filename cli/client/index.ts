/** `shipfold/client`: the typed client of the HTTP API, which the command uses too. */
import type { JobList, JobStatus, JobView, ProblemDocument, UploadView } from "../../functions/http/contract.ts";
import { InputError, messageOf } from "../../lib/input/errors.ts";
import type { JobRequest, JobResult, Kind } from "../../lib/jobs/registry.ts";
import { authoriserFor, type ClientOptions, endpointUrl, fetchPatiently, sleep } from "./transport.ts";

export type { ClientOptions, JobList, JobStatus, ProblemDocument };
export type Job<K extends Kind = Kind> = Omit<JobView, "kind" | "result"> & { kind: K; result?: JobResult<K> };

/** The service refused a call, or a job did not succeed. Faults in the input are InputErrors instead. */
export class ServiceError extends Error {
  override readonly name = "ServiceError";
  readonly problem: Partial<ProblemDocument>;

  constructor(message: string, problem: Partial<ProblemDocument> = {}) {
    super(message);
    this.problem = problem;
  }
}

function errorFrom(problem: Partial<ProblemDocument> & { message?: string }, status: number, lead: string): Error {
  const detail = problem.detail ?? problem.message ?? "no reason given";
  return status === 400 || status === 413
    ? new InputError(problem.errors ?? detail)
    : new ServiceError(`${lead}: ${detail}`, { status, ...problem });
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

  /** A call that is repeated keeps its key, and so makes one job. */
  submit(
    request: JobRequest & { reference?: string },
    { idempotencyKey = crypto.randomUUID() as string } = {},
  ): Promise<{ id: string; status: JobStatus }> {
    return this.call("POST", "/v1/jobs", request, { "idempotency-key": idempotencyKey });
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
      redirect: "error",
    }));
    const body =
      response.status === 204
        ? {}
        : await response.json().catch(() => ({ message: "the answer is not JSON. Check --endpoint." }));
    if (!response.ok || body.message) throw errorFrom(body, response.status, `The service answered ${response.status}`);
    return body;
  }
}
