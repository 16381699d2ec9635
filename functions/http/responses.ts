import { GetObjectCommand, type GetObjectCommandInput } from "@aws-sdk/client-s3";
import { getSignedUrl } from "@aws-sdk/s3-request-presigner";
import { CONTENT_POLICY } from "../../lib/report/style.ts";
import { toUtf8 } from "../../lib/table/bytes.ts";
import { isRef, loadJson, locate, type ObjectRef, putBytes } from "../aws/objects.ts";
import type { Job } from "../jobs/store.ts";
import { describeUsage } from "../jobs/usage.ts";
import type { Services } from "../services.ts";
import { PREFIXES } from "../topology.ts";
import type { JobView, RouteProblem } from "./contract.ts";
import { storedProblem } from "./problems.ts";

export interface Reply {
  statusCode: number;
  headers: Record<string, string>;
  body: string;
}

export const LINK_SECONDS = 900;
/** A Lambda response holds 6 MB, and a body grows as it is quoted into one. */
const INLINE_RESULT_BYTES = 3_000_000;

const REPLY_BYTES = 5_800_000;

export function reply(statusCode: number, type: string, body: string, headers: Record<string, string> = {}): Reply {
  const standard = { "content-type": type, "cache-control": "no-store", "x-content-type-options": "nosniff" };
  return { statusCode, headers: { ...standard, ...headers }, body };
}

export const json = (statusCode: number, body: object, headers?: Record<string, string>) =>
  reply(statusCode, "application/json", JSON.stringify(body), headers);

export const html = (page: string) =>
  reply(200, "text/html; charset=utf-8", page, { "content-security-policy": CONTENT_POLICY });

export const NO_CONTENT: Reply = { statusCode: 204, headers: { "cache-control": "no-store" }, body: "" };

/** A reply that Lambda could not carry is stored, and the caller is sent to it. */
export async function bounded(services: Services, answer: Reply): Promise<Reply> {
  if (answer.body.length < REPLY_BYTES / 6 || Buffer.byteLength(JSON.stringify(answer)) <= REPLY_BYTES) return answer;
  const ref = await putBytes(services, PREFIXES.replies, toUtf8(answer.body));
  const location = await signed(services, ref, { ResponseContentType: answer.headers["content-type"] });
  return json(303, { url: location }, { location });
}

export const problemReply = (problem: RouteProblem) =>
  reply(
    problem.status,
    "application/problem+json",
    JSON.stringify(problem),
    problem.code === "job-not-ended" || problem.status === 503 ? { "retry-after": "1" } : {},
  );

export const isoTime = (ms: number) => new Date(ms).toISOString();

function signed({ s3, settings }: Services, ref: ObjectRef, headers: Partial<GetObjectCommandInput>): Promise<string> {
  const command = new GetObjectCommand({ Bucket: settings.bucket, Key: locate(ref).key, ...headers });
  return getSignedUrl(s3, command, { expiresIn: LINK_SECONDS });
}

const link = (services: Services, ref: ObjectRef, name: string) =>
  signed(services, ref, {
    ResponseContentDisposition: `attachment; filename="${name}"`,
    ResponseContentType: name.endsWith(".csv") ? "text/csv; charset=utf-8" : "application/json",
  });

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
  if (job.setback && job.open) view.setback = job.setback;
  if (job.error) view.error = storedProblem(job.error);
  return view;
}
