/** Runs a job on a service: a deployed one, or `shipfold serve`. */
import { openAsBlob } from "node:fs";
import { InputError } from "../lib/input/errors.ts";
import type { CheckedRequest, JobRequest, JobResult } from "../lib/jobs/registry.ts";
import { type ClientOptions, ShipfoldClient } from "./client/index.ts";
import type { Run } from "./in-process.ts";
import { warn } from "./progress.ts";

export async function runRemotely(
  given: CheckedRequest,
  target: ClientOptions,
  { files = [], save, onProgress }: Run,
  onSubmit?: (cancel: () => Promise<unknown>) => void,
): Promise<JobResult> {
  const client = new ShipfoldClient({ token: process.env.SHIPFOLD_TOKEN, ...target });
  const uploads: string[] = [];
  for (const { size, path } of files) {
    if (size === 0 && files.length > 1) throw new InputError(`${path} is empty.`);
    uploads.push(await client.upload(await openAsBlob(path, { type: "application/octet-stream" })));
  }
  const request = {
    ...given,
    ...(uploads.length > 1 ? { upload: undefined, uploads } : uploads[0] && { upload: uploads[0] }),
  };
  const { id } = await client.submit(request as JobRequest);
  onSubmit?.(() => client.cancel(id));
  const { warnings = [], downloads = {}, result } = await client.wait(id, { onProgress });
  for (const message of warnings) warn(message);
  for (const [name, url] of Object.entries(downloads)) await save(name, client.download(url));
  return result;
}
