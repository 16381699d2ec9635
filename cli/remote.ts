/** Runs a job on a service: a deployed one, or `shipfold serve`. */
import { openAsBlob } from "node:fs";
import type { Command } from "commander";
import { InputError } from "../lib/input/errors.ts";
import type { CheckedRequest, JobRequest, JobResult } from "../lib/jobs/registry.ts";
import { ShipfoldClient } from "./client/index.ts";
import type { Run } from "./in-process.ts";
import { warn } from "./progress.ts";

export interface Target {
  endpoint?: string | undefined;
  awsRegion?: string | undefined;
}

export const withTarget = (command: Command) =>
  command
    .option("--endpoint <url>", "the service")
    .option("--aws-region <region>", "sign for this region (default: from the endpoint's name)");

export function clientFor({ endpoint, awsRegion }: Target): ShipfoldClient {
  if (!endpoint) throw new InputError("--endpoint is missing. Write the service's URL, such as http://127.0.0.1:8787.");
  return new ShipfoldClient({ token: process.env.SHIPFOLD_TOKEN, endpoint, awsRegion });
}

export async function uploadAll(client: ShipfoldClient, files: NonNullable<Run["files"]>): Promise<string[]> {
  const uploads: string[] = [];
  for (const { size, path } of files) {
    if (size === 0 && files.length > 1) throw new InputError(`${path} is empty.`);
    uploads.push(await client.upload(await openAsBlob(path, { type: "application/octet-stream" })));
  }
  return uploads;
}

export async function runRemotely(
  given: CheckedRequest,
  target: Target,
  { files = [], save, onProgress }: Run,
  onSubmit?: (cancel: () => Promise<unknown>) => void,
): Promise<JobResult> {
  const client = clientFor(target);
  const uploads = await uploadAll(client, files);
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
