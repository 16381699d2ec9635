import { GetObjectCommand } from "@aws-sdk/client-s3";
import { getSignedUrl } from "@aws-sdk/s3-request-presigner";
import { isRef, loadJson, locate, type ObjectRef } from "../aws/objects.ts";
import type { Job } from "../jobs/store.ts";
import { describeUsage } from "../jobs/usage.ts";
import type { Services } from "../services.ts";
import type { JobView, ProblemDocument } from "./contract.ts";
import { storedProblem } from "./problems.ts";

export interface Reply {
  statusCode: number;
  headers: Record<string, string>;
  body: string;
}

export const LINK_SECONDS = 900;
/** A Lambda response holds 6 MB, and a body grows as it is quoted into one. */
const INLINE_RESULT_BYTES = 3_000_000;

export function reply(statusCode: number, type: string, body: string, headers: Record<string, string> = {}): Reply {
  const standard = { "content-type": type, "cache-control": "no-store", "x-content-type-options": "nosniff" };
  return { statusCode, headers: { ...standard, ...headers }, body };
}

export const json = (statusCode: number, body: object, headers?: Record<string, string>) =>
  reply(statusCode, "application/json", JSON.stringify(body), headers);

export const problemReply = (problem: ProblemDocument) =>
  reply(
    problem.status,
    "application/problem+json",
    JSON.stringify(problem),
    problem.code === "job-not-ended" || problem.status === 503 ? { "retry-after": "1" } : {},
  );

export const isoTime = (ms: number) => new Date(ms).toISOString();

function link({ s3, settings }: Services, ref: ObjectRef, name: string): Promise<string> {
  const command = new GetObjectCommand({
    Bucket: settings.bucket,
    Key: locate(ref).key,
    ResponseContentDisposition: `attachment; filename="${name}"`,
    ResponseContentType: name.endsWith(".csv") ? "text/csv; charset=utf-8" : "application/json",
  });
  return getSignedUrl(s3, command, { expiresIn: LINK_SECONDS });
}

export async function viewOf(services: Services, job: Job): Promise<JobView> {
  const { id, kind, status, result } = job;
  const view: JobView = {
    id,
    kind,
    status,
    progress: { done: job.done?.length ?? 0, total: job.total ?? 0 },
    createdAt: isoTime(job.createdAt),
    updatedAt: isoTime(job.updatedAt),
    expiresAt: isoTime(1000 * job.expiresAt),
    usage: describeUsage(job),
    ...JSON.parse(job.echo ?? "{}"),
  };
  if (job.warnings && job.warnings !== "[]") view.warnings = JSON.parse(job.warnings);
  for (const [name, ref] of Object.entries<ObjectRef>(JSON.parse(job.files ?? "{}"))) {
    view.downloads = { ...view.downloads, [name]: await link(services, ref, name) };
  }
  if (result && isRef(result) && locate(result).size > INLINE_RESULT_BYTES)
    view.resultUrl = await link(services, result, "result.json");
  else if (result) view.result = await loadJson(services, result);
  if (job.error) view.error = storedProblem(job.error);
  return view;
}
