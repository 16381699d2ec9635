import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import * as z from "zod";
import { jsonSchemas, openApiDocument } from "../../functions/http/openapi.ts";
import { ROUTES } from "../../functions/topology.ts";
import { ROOT, readJson, sampleEvent, sampleNames, sampleRequest } from "../support/samples.ts";
import { mocked } from "./mocks.ts";

it("has current files in schemas/ (npm run schemas rewrites them)", () => {
  const files = readdirSync(join(ROOT, "schemas")).map((name) => [name.slice(0, -5), readJson("schemas", name)]);
  expect(Object.fromEntries(files)).toEqual({ ...jsonSchemas(), openapi: openApiDocument() });
});

it("serves OpenAPI 3.1 with every route and no dangling reference", async () => {
  const { body } = await mocked().http("GET", "/v1/openapi.json");
  const { openapi, paths, components } = JSON.parse(body);
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`),
  );
  expect([openapi.slice(0, 3), routes.sort()]).toEqual(["3.1", ROUTES.map((route) => route.replace("+", "")).sort()]);
  const targets = [...body.matchAll(/"\$ref":"([^"]+)"/g)].map(([, target]) =>
    target.replace("#/components/schemas/", ""),
  );
  expect(Object.keys(components.schemas)).toEqual(expect.arrayContaining(targets));
});

it("has JSON Schemas that take the samples and refuse a negative cost", () => {
  const accepts = (name, value) => z.fromJSONSchema(readJson("schemas", `${name}.json`)).safeParse(value).success;
  for (const request of sampleNames("requests").map(sampleRequest))
    expect(accepts(`request-${request.kind}`, request)).toBe(true);
  for (const event of sampleNames("catalog").map(sampleEvent)) {
    expect(accepts(`event-${event["detail-type"].toLowerCase().replaceAll(" ", "-")}`, event.detail)).toBe(true);
  }
  const { kind, item } = sampleRequest("cycle");
  expect(accepts("request-cycle", { kind, item: { ...item, shipmentCost: -1 } })).toBe(false);
});
