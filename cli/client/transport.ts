/** Calls that are signed, and repeated when that may help. */
import { InputError, messageOf, quote } from "../../lib/input/errors.ts";

export interface ClientOptions {
  endpoint: string;
  /** The region to sign for. Giving one turns signing on for any endpoint. */
  awsRegion?: string | undefined;
  /** A JWT, or what gives a fresh one. It replaces signing. */
  token?: string | (() => string | Promise<string>) | undefined;
}

export const sleep = (ms: number) => new Promise((wake) => setTimeout(wake, ms));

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
export async function authoriserFor(url: URL, { awsRegion, token }: ClientOptions): Promise<Authorise> {
  if (!isLoopback(url) && url.protocol !== "https:")
    throw new InputError("--endpoint must be https, unless it is on this machine.");
  if (token)
    return async (_, { headers }) => ({
      ...headers,
      authorization: `Bearer ${typeof token === "string" ? token : await token()}`,
    });
  if (isLoopback(url) && !awsRegion) return async (_, { headers }) => headers;
  const region = awsRegion ?? /\.execute-api\.([\w-]+)\./.exec(url.hostname)?.[1] ?? globalThis.process?.env.AWS_REGION;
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
