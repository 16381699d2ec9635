/** Runs a job on a service: a deployed one, or `shipfold serve`. */
import { randomUUID } from "node:crypto";
import { openAsBlob } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { JobView, ProblemDocument, UploadView } from "../functions/http/contract.ts";
import { InputError, messageOf, quote } from "../lib/input/errors.ts";
import type { CheckedRequest, JobResult } from "../lib/jobs/registry.ts";
import type { Run } from "./in-process.ts";
import { warn } from "./progress.ts";

export interface Endpoint {
  endpoint: string;
  /** The region to sign for. Giving one turns signing on for any endpoint. */
  awsRegion?: string | undefined;
}

const TRIES = 6;

export function endpointUrl(endpoint: string): URL {
  const url = URL.canParse(endpoint) ? new URL(endpoint) : undefined;
  if (url && /^https?:$/.test(url.protocol)) return url;
  throw new InputError(`--endpoint is ${quote(endpoint)}. Write a URL such as http://127.0.0.1:8787.`);
}

export const isLoopback = (url: URL) => /^(127(\.\d+){3}|localhost|\[::1\])$/.test(url.hostname);

/** Repeats a call that could not connect, was throttled or met a server fault. */
export async function fetchPatiently(
  url: string,
  init: () => Promise<RequestInit> | RequestInit = () => ({}),
): Promise<Response> {
  for (let tried = 1; ; tried++) {
    const options = await init();
    try {
      const response = await fetch(url, options);
      if ((response.status < 500 && response.status !== 429) || tried === TRIES) return response;
      await response.body?.cancel();
    } catch (error) {
      if (tried === TRIES)
        throw new Error(`Cannot reach ${new URL(url).origin}: ${messageOf((error as Error).cause ?? error)}.`);
    }
    await sleep(50 * 2 ** tried);
  }
}

type Authorise = (
  url: string,
  init: { method: string; headers: Record<string, string>; body?: string | undefined },
) => Promise<HeadersInit>;

/** Loopback gets no credentials unless they are asked for, so the local stack never makes the SDK look for any. */
async function authoriserFor(url: URL, awsRegion: string | undefined): Promise<Authorise> {
  const token = process.env.SHIPFOLD_TOKEN;
  if (!isLoopback(url) && url.protocol !== "https:")
    throw new InputError("--endpoint must be https, unless it is on this machine.");
  if (token) return async (_, { headers }) => ({ ...headers, authorization: `Bearer ${token}` });
  if (isLoopback(url) && !awsRegion) return async (_, { headers }) => headers;
  const region = awsRegion ?? /\.execute-api\.([\w-]+)\./.exec(url.hostname)?.[1] ?? process.env.AWS_REGION;
  if (!region)
    throw new InputError("The endpoint's name shows no AWS region. Pass --aws-region, or set SHIPFOLD_TOKEN for JWT.");
  const [{ AwsV4Signer }, { defaultProvider }] = await Promise.all([
    import("aws4fetch"),
    import("@aws-sdk/credential-provider-node"),
  ]);
  const credentials = defaultProvider();
  return async (url, init) =>
    (await new AwsV4Signer({ url, ...init, ...(await credentials()), service: "execute-api", region }).sign()).headers;
}

function errorFrom(problem: Partial<ProblemDocument> & { message?: string }, status: number): Error {
  const detail = problem.detail ?? problem.message ?? "no reason given";
  if (status === 400 || status === 413) return new InputError(problem.errors ?? detail);
  return new Error(`The service answered ${status}: ${detail}`);
}

export async function connect({ endpoint, awsRegion }: Endpoint) {
  const base = endpointUrl(endpoint);
  const authorise = await authoriserFor(base, awsRegion);
  return async <Body>(
    method: string,
    path: string,
    payload?: object,
    extra: Record<string, string> = {},
  ): Promise<Body> => {
    const url = base.origin + base.pathname.replace(/\/$/, "") + path;
    const init = {
      method,
      headers: { "content-type": "application/json", ...extra },
      body: payload && JSON.stringify(payload),
    };
    const response = await fetchPatiently(url, async () => ({
      ...init,
      headers: await authorise(url, init),
      redirect: "error",
    }));
    const body = await response.json().catch(() => ({ message: "the answer is not JSON. Check --endpoint." }));
    if (!response.ok || body.message) throw errorFrom(body, response.status);
    return body;
  };
}

async function transfer(url: string, init?: () => Promise<RequestInit>): Promise<Response> {
  const response = await fetchPatiently(url, init);
  if (!response.ok)
    throw new Error(`The file store answered ${response.status}: ${(await response.text()).slice(0, 300)}`);
  return response;
}

/** Fetches only if it is read, so that a file which nobody wants is not downloaded. */
async function* download(url: string): AsyncGenerator<Uint8Array> {
  yield* (await transfer(url)).body!;
}

export async function runRemotely(
  given: CheckedRequest,
  target: Endpoint,
  { files = [], save, onProgress }: Run,
  onSubmit?: (cancel: () => Promise<unknown>) => void,
) {
  const call = await connect(target);
  const uploads: string[] = [];
  for (const { size, path } of files) {
    if (size === 0) throw new InputError(files.length > 1 ? `${path} is empty.` : "The file is empty.");
    const { upload, url } = await call<UploadView>("POST", "/v1/uploads", { bytes: size });
    await transfer(url, async () => ({
      method: "PUT",
      body: await openAsBlob(path, { type: "application/octet-stream" }),
    }));
    uploads.push(upload);
  }
  const request = {
    ...given,
    ...(uploads.length > 1 ? { upload: undefined, uploads } : uploads[0] && { upload: uploads[0] }),
  };
  const { id } = await call<JobView>("POST", "/v1/jobs", request, { "idempotency-key": randomUUID() });
  onSubmit?.(() => call("POST", `/v1/jobs/${id}/cancel`));

  for (let waited = 0; ; ) {
    const job = await call<JobView>("GET", `/v1/jobs/${id}`).catch((error) => {
      throw new Error(`Job ${id} was accepted, but GET /v1/jobs/${id} failed. ${messageOf(error)}`);
    });
    onProgress(job.progress.done, job.progress.total);
    if (job.status === "cancelled") throw new Error(`Job ${id} was cancelled.`);
    if (job.error)
      throw job.error.status === 400 ? errorFrom(job.error, 400) : new Error(`Job ${id} failed: ${job.error.detail}`);
    if (job.status === "succeeded") {
      job.warnings?.forEach((message) => void warn(message));
      for (const [name, url] of Object.entries(job.downloads ?? {})) await save(name, download(url));
      return (job.resultUrl ? await (await transfer(job.resultUrl)).json() : job.result) as JobResult;
    }
    const pause = Math.min(2000, 25 + waited / 20);
    await sleep(pause);
    waited += pause;
  }
}
