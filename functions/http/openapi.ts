/** The OpenAPI document and the JSON Schemas, generated from the schemas that validate. */
import * as z from "zod";
import { KIND_NAMES, KINDS, type Kind } from "../../lib/jobs/registry.ts";
import { lanePlanSchema, planFileSchema } from "../../lib/replay/plan-file.ts";
import { LOCKER_EVENTS } from "../../lib/running/events.ts";
import { DETAIL_SCHEMAS } from "../catalog/events.ts";
import type { Route } from "../topology.ts";
import * as contract from "./contract.ts";
import { REFERABLE_FIELDS } from "./referable.ts";

const jsonSchema = (schema: z.ZodType) => z.toJSONSchema(schema, { io: "input" });
const slug = (name: string) => name.toLowerCase().replaceAll(" ", "-");

/** Each request kind, each event's detail and the plan file, by file name. */
export function jsonSchemas(): Record<string, object> {
  return Object.fromEntries([
    ...KIND_NAMES.map((kind) => [`request-${kind}`, jsonSchema(KINDS[kind].schema)]),
    ...Object.entries({ ...DETAIL_SCHEMAS, ...LOCKER_EVENTS }).map(([type, schema]) => [
      `event-${slug(type)}`,
      jsonSchema(schema),
    ]),
    ["lane-plan", jsonSchema(lanePlanSchema)],
    ["plan-file", jsonSchema(planFileSchema)],
    ["event-job-ended", jsonSchema(contract.jobEventSchema)],
    ["event-truck-due", jsonSchema(contract.truckDueSchema)],
    ["event-locker-planned", jsonSchema(contract.lockerPlannedSchema)],
  ]);
}

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const content = (name: string, type = "application/json") => ({ content: { [type]: { schema: ref(name) } } });
const answer = (description: string, name: string) => ({ description, ...content(name) });
const problem = (description: string) => ({ description, ...content("Problem", "application/problem+json") });
const parameter = (name: string, where: string, schema: object = { type: "string" }) => ({
  name,
  in: where,
  required: where === "path",
  schema,
});
const noJob = problem("There is no such job, or it has expired.");
const noLocker = problem("There is no such locker.");
const page = { description: "One self-contained page.", content: { "text/html": { schema: { type: "string" } } } };
const badInput = problem("The input is wrong. `errors` names each faulty field.");

const byId = (operationId: string, summary: string, responses: object) => ({
  operationId,
  summary,
  parameters: [parameter("id", "path")],
  responses,
});

/** A request as the API takes it, with references allowed for its large fields. */
function overHttp(kind: Kind): z.ZodObject {
  const { shape } = KINDS[kind].schema as z.ZodObject;
  const referable = REFERABLE_FIELDS.filter((field) => (kind === "plan" || kind === "manifest") && field in shape);
  const either = referable.map((field) => [field, z.union([shape[field], contract.referenceSchema])]);
  return z.strictObject({ ...shape, ...Object.fromEntries(either), reference: contract.referenceField });
}

const OPERATIONS: Record<Route, () => object> = {
  "POST /v1/jobs": () => ({
    operationId: "submitJob",
    summary: "Submit a job",
    parameters: [parameter("Idempotency-Key", "header", { type: "string", minLength: 1, maxLength: 255 })],
    requestBody: { required: true, ...content("Request") },
    responses: {
      202: {
        ...answer("The job is stored and will run.", "Accepted"),
        headers: { Location: { schema: { type: "string" } } },
      },
      400: badInput,
      409: problem("The idempotency key was used with another request."),
      413: problem("The body is too large."),
    },
  }),
  "GET /v1/jobs": () => ({
    operationId: "listJobs",
    summary: "List jobs, newest first",
    parameters: Object.entries(jsonSchema(contract.listQuerySchema).properties!).map(([name, schema]) =>
      parameter(name, "query", schema as object),
    ),
    responses: { 200: answer("One page.", "JobList"), 400: badInput },
  }),
  "GET /v1/jobs/{id}": () => ({
    operationId: "getJob",
    summary: "Get a job's status and result",
    parameters: [parameter("id", "path")],
    responses: {
      200: {
        ...answer("The job.", "Job"),
        headers: {
          "Retry-After": { description: "Seconds to wait, until it has ended.", schema: { type: "integer" } },
        },
      },
      404: noJob,
    },
  }),
  "POST /v1/jobs/{id}/cancel": () => ({
    operationId: "cancelJob",
    summary: "Cancel a job",
    parameters: [parameter("id", "path")],
    responses: { 200: answer("The cancelled job.", "Job"), 404: noJob, 409: problem("The job has already ended.") },
  }),
  "GET /v1/jobs/{id}/report": () => ({
    operationId: "getReport",
    summary: "Get a job's report",
    parameters: [parameter("id", "path")],
    responses: {
      200: page,
      404: noJob,
      409: problem("The job has not succeeded."),
    },
  }),
  "GET /v1/jobs/{id}/request": () => ({
    operationId: "getRequest",
    summary: "Get a job's request, with its defaults filled in",
    parameters: [parameter("id", "path")],
    responses: { 200: answer("The request.", "Request"), 404: noJob },
  }),
  "DELETE /v1/jobs/{id}": () => ({
    operationId: "deleteJob",
    summary: "Delete an ended job, with its files",
    parameters: [parameter("id", "path")],
    responses: { 204: { description: "It is gone." }, 404: noJob, 409: problem("The job has not ended.") },
  }),
  "POST /v1/uploads": () => ({
    operationId: "createUpload",
    summary: "Get a link to upload a file to",
    requestBody: { required: true, ...content("UploadRequest") },
    responses: { 201: answer("PUT the file to `url`.", "Upload"), 400: badInput },
  }),
  "DELETE /v1/uploads/{id}": () =>
    byId("deleteUpload", "Delete an upload", {
      204: { description: "It is gone." },
      404: problem("It is not the caller's."),
    }),
  "PUT /v1/lockers/{id}": () => ({
    ...byId("putLocker", "Make a running locker, or change its settings and add an export", {
      200: answer("It was there.", "Locker"),
      201: answer("It is new.", "Locker"),
      400: badInput,
    }),
    requestBody: { required: true, ...content("LockerRequest") },
  }),
  "GET /v1/lockers": () => ({
    operationId: "listLockers",
    summary: "List the lockers",
    responses: { 200: answer("All of them.", "LockerList") },
  }),
  "GET /v1/lockers/{id}": () =>
    byId("getLocker", "Get a locker's plan, stock and results", {
      200: answer("The locker.", "Locker"),
      404: noLocker,
    }),
  "DELETE /v1/lockers/{id}": () =>
    byId("deleteLocker", "Delete a locker, with its history", { 204: { description: "It is gone." }, 404: noLocker }),
  "POST /v1/lockers/{id}/events": () => ({
    ...byId("sendEvents", "Send events to a locker", {
      202: { description: "They are stored." },
      400: badInput,
      404: noLocker,
    }),
    requestBody: { required: true, ...content("LockerEvents") },
  }),
  "GET /v1/lockers/{id}/report": () => byId("getLockerReport", "Get a locker's report", { 200: page, 404: noLocker }),
  "GET /v1/lockers/{id}/manifests/{manifest}": () => ({
    ...byId("getManifest", "Get what a truck loads", {
      200: answer("The truck.", "Truck"),
      404: problem("There is no such locker or manifest."),
    }),
    parameters: [parameter("id", "path"), parameter("manifest", "path")],
  }),
  "GET /v1/items/{sku+}": () => ({
    operationId: "getItem",
    summary: "Get an item's current plan",
    parameters: [parameter("sku", "path"), parameter("region", "query")],
    responses: {
      200: answer("The plan for the newest version.", "Item"),
      404: problem("The item is unknown or removed."),
    },
  }),
  "GET /v1/items": () => ({
    operationId: "findItem",
    summary: "Get an item's current plan, with its sku in the query",
    parameters: [{ ...parameter("sku", "query"), required: true }, parameter("region", "query")],
    responses: {
      200: answer("The plan for the newest version.", "Item"),
      400: badInput,
      404: problem("The item is unknown or removed."),
    },
  }),
  "GET /v1/health": () => ({
    operationId: "getHealth",
    summary: "Check that the service can reach its table",
    responses: { 200: answer("It can.", "Health"), 503: problem("It cannot.") },
  }),
  "GET /v1/openapi.json": () => ({
    operationId: "getOpenApi",
    summary: "Get this document",
    responses: {
      200: { description: "OpenAPI 3.1.", content: { "application/json": { schema: { type: "object" } } } },
    },
  }),
};

export function openApiDocument() {
  const paths: Record<string, object> = {};
  for (const [route, operation] of Object.entries(OPERATIONS)) {
    const [method, path] = route.replace("+}", "}").split(" ") as [string, string];
    paths[path] = { ...paths[path], [method.toLowerCase()]: operation() };
  }
  const named: Record<string, z.ZodType> = {
    ...Object.fromEntries(KIND_NAMES.map((kind) => [`request-${kind}`, overHttp(kind)])),
    Accepted: contract.jobSchema.pick({ id: true, status: true }),
    Job: contract.jobSchema,
    JobList: contract.jobListSchema,
    UploadRequest: contract.uploadRequestSchema,
    Upload: contract.uploadSchema,
    Item: contract.itemViewSchema,
    LockerRequest: overHttp("plan").extend(contract.lockerFields),
    Locker: contract.lockerSchema,
    LockerList: contract.lockerListSchema,
    LockerEvents: z.array(
      z.union(
        Object.entries(LOCKER_EVENTS).map(([type, { shape }]) =>
          z.object({ "detail-type": z.literal(type), detail: z.object({ ...shape, locker: z.string().optional() }) }),
        ),
      ),
    ),
    Truck: contract.truckSchema,
    Health: contract.healthSchema,
    Problem: contract.routeProblemSchema,
  };
  const mapping = Object.fromEntries(KIND_NAMES.map((kind) => [kind, ref(`request-${kind}`).$ref]));
  return {
    openapi: "3.1.0",
    info: { title: "shipfold", version: "1", license: { name: "MIT", identifier: "MIT" } },
    security: [{ sigv4: [] }, { jwt: [] }],
    paths,
    components: {
      securitySchemes: {
        sigv4: {
          type: "apiKey",
          in: "header",
          name: "Authorization",
          description: "AWS Signature Version 4, for execute-api.",
        },
        jwt: { type: "http", scheme: "bearer", bearerFormat: "JWT", description: "In environments that configure it." },
      },
      schemas: {
        Request: {
          oneOf: Object.values(mapping).map(($ref) => ({ $ref })),
          discriminator: { propertyName: "kind", mapping },
        },
        ...Object.fromEntries(
          Object.entries(named).map(([name, schema]) => [name, { ...jsonSchema(schema), $schema: undefined }]),
        ),
      },
    },
  };
}
