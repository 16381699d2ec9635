/** What is deployed, under its own roles. The imports bring the work; these tests then judge the roles by it. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { FUNCTIONS } from "../../functions/topology.ts";
import { shipfold } from "../support/command.ts";
import { bundles, cloud } from "./deployment.ts";
import { covers } from "./iam.ts";
import "./jobs.ts";
import "./callers.ts";
import "./lockers.ts";

describe.each(Object.keys(FUNCTIONS))("the %s function", (name) => {
  const refused = (grants) =>
    [...cloud.proxy.needs.get(name)].filter((need) => !grants.some((grant) => covers(grant, need)));

  it("was refused nothing", () => expect(refused(cloud.proxy.grants.get(name))).toEqual([]));

  it("would be refused something without any one of its grants", () => {
    const grants = cloud.proxy.grants.get(name);
    expect(grants.filter((grant) => refused(grants.filter((other) => other !== grant)).length === 0)).toEqual([]);
    expect(grants.filter((grant) => /^\S*\*| \*$/.test(grant))).toEqual([]);
  });

  it("has an environment that would fit Lambda's 4 KB with AWS's longer names", () => {
    const { SHIPFOLD_SETTINGS } = [...cloud.functions.values()].find((one) => one.name === name).env;
    expect(SHIPFOLD_SETTINGS.replace(/(Messaging|Storage|storage)\w+/g, "x".repeat(110)).length).toBeLessThan(3800);
  });
});

it("left no dead letter, and counted its jobs for the alarms", () => {
  expect(cloud.deadLetters).toEqual([]);
  expect(cloud.logs.join()).toMatch(/"service":"shipfold-prod".*"JobsFailed":1/);
});

it.each([
  ["the plotting library", ["api"], "plot-d6a7b5"],
  ["the Parquet library", ["api", "planner"], "footer != PAR1"],
])("puts %s in the bundles %j alone", (_, only, mark) => {
  const has = (code) => readdirSync(code).some((file) => readFileSync(join(code, file), "utf8").includes(mark));
  expect(Object.keys(bundles).filter((name) => has(bundles[name]))).toEqual(only);
});

describe("shipfold check", () => {
  const check = (seconds) =>
    cloud.during(() => shipfold(["check", "--endpoint", cloud.url, "--timeout", String(seconds)]));

  it("passes", async () =>
    expect(await check(100)).toMatchObject({ code: 0, stdout: expect.not.stringContaining("FAILED") }));

  it.each([
    ["api", "s3:PutObject", /FAILED {2}Upload an export.*s3:PutObject/],
    ["worker", "dynamodb:PutItem", /FAILED {2}Plan from it.*Shard 0.*dynamodb:PutItem/],
    ["aggregator", "events:PutEvents", /FAILED.*The merge.*events:PutEvents/],
    ["api", "dynamodb:GetItem", /FAILED {2}Reach the API.*dynamodb:GetItem/],
  ])("names the action where the %s role lacks %s", async (role, action, said) => {
    const grants = cloud.proxy.grants.get(role);
    cloud.proxy.grants.set(
      role,
      grants.filter((grant) => !grant.startsWith(`${action} `)),
    );
    const outcome = await check(100).finally(() => cloud.proxy.grants.set(role, grants));
    expect(outcome).toMatchObject({ code: 1, stdout: expect.stringMatching(said) });
  });

  it.each([
    ["Shards", /worker function.*mapping of the Shards queue/],
    ["Lockers", /keeper function.*mapping of the Lockers queue/],
  ])("names the %s queue where nothing reads it, and still cleans up", async (queue, said) => {
    cloud.disabled.add(`Messaging${queue}`);
    const { stdout } = await check(6).finally(() => cloud.disabled.clear());
    expect([stdout, stdout]).toEqual([expect.stringMatching(said), expect.stringContaining("ok      Clean up")]);
  });

  it("names the policy that a caller lacks", async () => {
    cloud.authorise = () => undefined;
    expect((await check(100)).stdout).toMatch(/403.*execute-api:Invoke.*ClientPolicyArn/);
  });
});
