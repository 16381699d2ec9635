/** The shapes of the API's own bodies and of the events that the service emits. The OpenAPI document is made from these. */
import * as z from "zod";
import { choice, fields, wholeNumber } from "../../lib/input/fields.ts";
import { KIND_NAMES } from "../../lib/jobs/registry.ts";
import { LIMITS } from "../../lib/limits.ts";
import { uploadField } from "../../lib/table/catalog-rows.ts";
import { FORMAT_VERSION } from "../topology.ts";

const status = choice(["queued", "running", "succeeded", "failed", "cancelled"]);
export type JobStatus = z.output<typeof status>;
const kind = z.enum(KIND_NAMES);
const time = z.iso.datetime();
const result = z.looseObject({}).describe("The result for the job's kind.");

const code = z
  .enum([
    "invalid-input",
    "too-large",
    "forbidden",
    "no-route",
    "wrong-method",
    "no-job",
    "no-item",
    "item-removed",
    "key-reused",
    "job-ended",
    "job-not-ended",
    "no-result",
    "step-failed",
    "stalled",
    "unavailable",
    "internal",
  ])
  .describe("Stable, for programs to tell problems apart. More may be added.");

const referenceMend = { error: "Write text of 1 to 200 characters." };
export const referenceField = z.string(referenceMend).min(1, referenceMend).max(200, referenceMend).optional();
/** What lets a caller match a job to what they sent. */
const echoed = {
  reference: referenceField.describe("The caller's own, as it was given."),
  upload: z.string().optional(),
  uploads: z.array(z.string()).optional(),
};

const latestSchema = z
  .object({ version: z.int(), status, jobId: z.string(), error: z.string().optional() })
  .describe("The newest version that has arrived, and how its job stands.");
export type Latest = z.output<typeof latestSchema>;

export const problemSchema = z.object({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  code,
  detail: z.string(),
  errors: z.array(z.object({ field: z.string(), message: z.string() })).optional(),
  latest: latestSchema.optional(),
});
export type ProblemDocument = z.output<typeof problemSchema>;

/** Released programs may switch over every code of a `ProblemDocument`, so those of later routes have a type of their own. */
export const routeProblemSchema = problemSchema.extend({
  code: z.enum([...code.options, "no-locker", "no-manifest", "no-upload"]).describe(code.description!),
});
export type RouteProblem = z.output<typeof routeProblemSchema>;
export type ProblemCode = RouteProblem["code"];

export const jobSchema = z.object({
  id: z.string(),
  kind,
  status,
  progress: z.object({ done: z.int(), total: z.int().describe("0 until the job has been split into shards.") }),
  createdAt: time,
  updatedAt: time,
  expiresAt: time,
  usage: z.object({ computeSeconds: z.number(), estimatedCostUsd: z.number() }),
  ...echoed,
  warnings: z.array(z.string()).optional(),
  setback: z.string().optional().describe("A fault in the deployment that a step has met. The step is tried again."),
  downloads: z.record(z.string(), z.url()).optional().describe("Presigned links to the job's files, by name."),
  resultUrl: z.url().optional().describe("Stands in for a result too large for a response."),
  result: result.optional(),
  error: problemSchema.optional(),
});
export type JobView = z.output<typeof jobSchema>;

export const listQuerySchema = fields({
  limit: wholeNumber(1, 100, "the most jobs on a page").default(20),
  cursor: z.string().optional().describe("The previous page's nextCursor."),
  status: status.optional(),
  kind: choice(KIND_NAMES).optional(),
});
export const jobListSchema = z.object({
  jobs: z.array(z.object({ id: z.string(), kind, status, createdAt: time })),
  nextCursor: z.string().optional(),
});

export type JobList = z.output<typeof jobListSchema>;

export const healthSchema = z.object({ status: z.literal("ok"), environment: z.string() });

export const uploadRequestSchema = fields({ bytes: wholeNumber(1, LIMITS.fileBytes, "the file's exact size") });
export const uploadSchema = z.object({
  upload: z.string().describe("The value for a request's upload field."),
  method: z.literal("PUT"),
  url: z.url(),
  expiresAt: time,
});
export type UploadView = z.output<typeof uploadSchema>;

export const itemViewSchema = z.object({
  sku: z.string(),
  region: z.string(),
  version: z.int(),
  kind,
  jobId: z.string(),
  updatedAt: time,
  latest: latestSchema,
  stale: z.boolean().describe("True while the plan is for an older version than the latest."),
  result,
});

export const jobEventSchema = z.object({
  formatVersion: z.literal(FORMAT_VERSION),
  environment: z.string().describe("Tells environments apart on a shared bus."),
  jobId: z.string(),
  kind,
  status: z.enum(["succeeded", "failed", "cancelled"]),
  summary: z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.null()])).optional(),
  error: z.string().optional(),
  sku: z.string().optional().describe("With region and version, for a job that a catalog change started."),
  region: z.string().optional(),
  version: z.int().optional(),
  applied: z
    .boolean()
    .optional()
    .describe("Whether the result became the item's plan. A later version or a removal prevents that."),
  ...echoed,
});
export type JobEventDetail = z.output<typeof jobEventSchema>;

export const referenceSchema = fields({
  upload: uploadField.optional(),
  job: z.string({ error: "Write a job's id." }).min(1).max(64).optional(),
}).describe("Stands for a field's content: an uploaded file, or the plan that a job made.");

/** What a locker has beside a plan's fields. */
export const lockerFields = {
  kind: z.literal("plan", { error: 'Write "plan", or leave it out.' }).optional(),
  replanDays: wholeNumber(1, 365, "the days between plans").default(7),
  shopZone: z
    .string({ error: "Write a name such as Europe/London." })
    .max(100)
    .optional()
    .describe("The zone of its loading times, where that is not timeZone."),
};

const units = z.array(z.object({ sku: z.string(), quantity: z.number() }));
const trigger = z.enum(["calendar", "promise", "full"]);
const cause = z.enum(["created", "settings", "export", "catalog", "schedule"]);
const truck = { manifest: z.string(), on: z.iso.date(), at: time, trigger, trucks: z.int(), orders: z.int() };

export const truckSchema = z.object({
  ...truck,
  status: z.enum(["called", "departed", "arrived", "assumed"]),
  load: units,
  takeBack: units,
});

export const lockerSchema = z.object({
  id: z.string(),
  planVersion: z.int(),
  plan: z.looseObject({}).nullable().describe("A plan file, once the first is made."),
  planning: z.object({ jobId: z.string().nullable(), cause }).nullable(),
  planError: z.object({ jobId: z.string(), at: time, status: z.int(), detail: z.string() }).nullable(),
  settings: z.looseObject({}),
  stock: z.array(z.object({ sku: z.string(), onHand: z.number(), incoming: z.number() })),
  waiting: z.object({ orders: z.int(), units: z.number(), oldest: time.nullable() }),
  counts: z.object({ orders: z.int() }),
  trucks: z.array(truckSchema),
  results: z.object({
    days: z.int(),
    forecast: z.number(),
    outcome: z.number(),
    lostOrders: z.number(),
    periods: z.array(z.looseObject({})),
  }),
});
export const lockerListSchema = z.object({ lockers: z.array(z.object({ id: z.string(), planVersion: z.int() })) });
export type LockerList = z.output<typeof lockerListSchema>;

const aboutLocker = {
  ...jobEventSchema.pick({ formatVersion: true, environment: true }).shape,
  locker: z.string(),
  planVersion: z.int(),
  link: z.string().optional().describe("A path of the API, in place of lists that are too long."),
};
export const truckDueSchema = z.object({
  ...aboutLocker,
  ...truck,
  load: units.optional(),
  takeBack: units.optional(),
});
export const lockerPlannedSchema = z.object({
  ...aboutLocker,
  cause,
  jobId: z.string(),
  changes: z.looseObject({ in: z.array(z.looseObject({})), out: z.array(z.looseObject({})) }).optional(),
  forecast: z.looseObject({}),
});
