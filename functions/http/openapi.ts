/** The OpenAPI document and the JSON Schemas, generated from the schemas that validate. */
import * as z from "zod";
import { KIND_NAMES, KINDS } from "../../lib/jobs/registry.ts";
import { lanePlanSchema, planFileSchema } from "../../lib/replay/plan-file.ts";
import { DETAIL_SCHEMAS } from "../catalog/events.ts";
import type { Route } from "../topology.ts";
import * as contract from "./contract.ts";

const jsonSchema = (schema: z.ZodType) => z.toJSONSchema(schema, { io: "input" });
const slug = (name: string) => name.toLowerCase().replaceAll(" ", "-");

/** Each request kind, each event's detail and the plan file, by file name. */
export function jsonSchemas(): Record<string, object> {
  return Object.fromEntries([
    ...KIND_NAMES.map((kind) => [`request-${kind}`, jsonSchema(KINDS[kind].schema)]),
    ...Object.entries(DETAIL_SCHEMAS).map(([type, schema]) => [`event-${slug(type)}`, jsonSchema(schema)]),
    ["lane-plan", jsonSchema(lanePlanSchema)],
    ["plan-file", jsonSchema(planFileSchema)],
    ["event-job-ended", jsonSchema(contract.jobEventSchema)],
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
const badInput = problem("The input is wrong. `errors` names each faulty field.");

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
      200: { description: "One self-contained page.", content: { "text/html": { schema: { type: "string" } } } },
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
    ...Object.fromEntries(
      KIND_NAMES.map((kind) => [
        `request-${kind}`,
        (KINDS[kind].schema as z.ZodObject).safeExtend({ reference: contract.referenceField }),
      ]),
    ),
    Accepted: contract.jobSchema.pick({ id: true, status: true }),
    Job: contract.jobSchema,
    JobList: contract.jobListSchema,
    UploadRequest: contract.uploadRequestSchema,
    Upload: contract.uploadSchema,
    Item: contract.itemViewSchema,
    Health: contract.healthSchema,
    Problem: contract.problemSchema,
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
