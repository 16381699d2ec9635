/**
 * What programs can depend on, one fact a line. At a release, `node test/released/surface.ts` adds the new lines to
 * test/fixtures/released.txt, from which none is ever taken.
 */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { jsonSchemas, openApiDocument } from "../../functions/http/openapi.ts";
import { ENDINGS } from "../../functions/jobs/flow.ts";
import { ROUTES } from "../../functions/topology.ts";
import * as library from "../../lib/index.ts";
import * as reports from "../../lib/report/index.ts";
import { shipfold } from "../support/command.ts";
import { ROOT, readJson, sampleNames, sampleRequest } from "../support/samples.ts";

const PINNED = join(ROOT, "test", "fixtures", "released.txt");
export const pinned = () => readFileSync(PINNED, "utf8").split("\n").filter(Boolean);

function fieldsOf(path, value) {
  if (Array.isArray(value)) return [`${path}: list`, ...value.flatMap((part) => fieldsOf(`${path}[]`, part))];
  if (value === null || value === undefined) return [path];
  if (typeof value !== "object") return [path, `${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, part]) => fieldsOf(`${path}.${key}`, part));
}

/** A field that may be left out has a line that says so, since requiring it would break its callers. */
function schemaFacts(path, schema) {
  return [
    ...(schema.enum ?? ("const" in schema ? [schema.const] : [])).map((value) => `${path} may be ${value}`),
    ...("default" in schema ? [`${path} defaults to ${JSON.stringify(schema.default)}`] : []),
    ...(schema.oneOf ?? schema.anyOf ?? []).flatMap((option) => schemaFacts(path, option)),
    ...(schema.items ? schemaFacts(`${path}[]`, schema.items) : []),
    ...Object.entries(schema.properties ?? {}).flatMap(([key, part]) => [
      `${path}.${key}`,
      ...(schema.required?.includes(key) ? [] : [`${path}.${key} is optional`]),
      ...schemaFacts(`${path}.${key}`, part),
    ]),
  ];
}

async function flags() {
  const commands = (await shipfold(["--help"])).stdout.split("Commands:")[1].split("Examples:")[0];
  const names = [...commands.matchAll(/^ {2}(?!help)([a-z]+) /gm)].map(([, name]) => name);
  const lists = names.map(async (name) => {
    const { stdout } = await shipfold([name, "--help"]);
    const found = [...stdout.matchAll(/^ {2}(--[a-z-]+(?:, --[a-z-]+)?)( <)?/gm)].flatMap(([, flags, value]) =>
      flags.split(", ").map((flag) => [flag, value]),
    );
    return [`command ${name}`, ...found.map(([flag, value]) => `flag ${name} ${flag}${value ? " VALUE" : ""}`)];
  });
  return (await Promise.all(lists)).flat();
}

async function jobResults() {
  const facts = [];
  for (const name of sampleNames("requests")) {
    const request = sampleRequest(name);
    const save = async (file, content) => {
      const header = (await text(content)).split("\n")[0].split(",");
      facts.push(...header.map((column) => `file ${request.kind} ${file} ${column}`));
    };
    facts.push(...fieldsOf(`result ${request.kind}`, await library.runJob(request, { save })));
  }
  return facts;
}

const ORDERS = `order id,date,sku,quantity,price,region,ship mode
1,2026-03-01 09:00,A,2,10,North,Same Day
2,2026-03-02 09:00,A,3,10,North,Standard
3,2026-03-03 09:00,POST,1,4,North,Standard
4,2026-03-08 09:00,A,1,10,North,Same Day`;

async function orderResults() {
  const history = await library.readOrders([{ name: "orders.csv", content: Buffer.from(ORDERS) }]);
  const lane = { shipmentCost: 1, promisedTime: 2, truckCapacity: 50, lockerCapacity: 5 };
  const fit = library.fitCatalog(history);
  const { item, policy } = sampleRequest("evaluate");
  const results = {
    history,
    fit,
    lanePlan: await library.makeLanePlan(lane, fit.items),
    backtestLane: await library.backtestLane(history, { split: 0.5, lane }),
    replayPolicy: library.replayPolicy(history, { item, policy }),
  };
  const columns = library.catalogCsv([]).trim().split(",");
  return [
    ...Object.entries(results).flatMap(([name, result]) => fieldsOf(`result ${name}`, result)),
    ...columns.map((column) => `file fit catalog.csv ${column}`),
  ];
}

export async function surface() {
  const bodies = Object.entries(openApiDocument().components.schemas).filter(([name]) => !/^request/i.test(name));
  const facts = [
    ...Object.keys(readJson("package.json").exports).map((path) => `entry ${path}`),
    ...Object.keys(library).map((name) => `export shipfold ${name}`),
    ...Object.keys(reports).map((name) => `export shipfold/report ${name}`),
    ...ROUTES.map((route) => `route ${route}`),
    ...Object.values(ENDINGS).map(({ detailType }) => `event ${detailType}`),
    ...[...Object.entries(jsonSchemas()), ...bodies].flatMap(([name, schema]) => schemaFacts(`schema ${name}`, schema)),
    ...(await Promise.all([flags(), jobResults(), orderResults()])).flat(),
  ];
  return new Set(facts);
}

if (import.meta.main) writeFileSync(PINNED, `${[...new Set([...pinned(), ...(await surface())])].sort().join("\n")}\n`);
