import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { FUNCTIONS, ROUTES } from "../../functions/topology.ts";
import { ENVIRONMENTS, environmentNamed } from "../../infra/environments.ts";
import { LIMITS } from "../../lib/limits.ts";
import { ROOT } from "../support/samples.ts";
import { grantsOf, nameOf, resourcesOf, templateOf } from "./templates.ts";

const templates = Object.fromEntries(Object.entries(ENVIRONMENTS).map(([name, one]) => [name, templateOf(one)]));

describe.each(Object.keys(ENVIRONMENTS))("the %s stack", (name) => {
  const [environment, template] = [ENVIRONMENTS[name], templates[name]];
  const all = (type) => resourcesOf(template, type);
  const referenced = (reference) => template.Resources[reference.Ref ?? reference["Fn::GetAtt"][0]].Properties;
  const functions = all("Lambda::Function").filter(({ Description }) => Description.startsWith?.("shipfold"));

  it("runs seven functions on Node 24 and arm64, each with a role of its own and no managed policy", () => {
    expect(functions.map(({ Runtime, Architectures }) => `${Runtime} ${Architectures}`)).toEqual(
      Array(7).fill("nodejs24.x arm64"),
    );
    expect(new Set(functions.map(({ Role }) => nameOf(Role))).size).toBe(7);
    expect(functions.flatMap(({ Role }) => referenced(Role).ManagedPolicyArns ?? [])).toEqual([]);
  });

  it("needs IAM auth on every route, throttles them, and offers a policy that allows each", () => {
    expect(all("ApiGatewayV2::Route").map((route) => `${route.RouteKey} ${route.AuthorizationType}`)).toEqual(
      [...ROUTES, "$default"].map((route) => `${route} AWS_IAM`),
    );
    const { rate, burst } = environment.throttle;
    expect(all("ApiGatewayV2::Stage")[0].DefaultRouteSettings).toMatchObject({
      ThrottlingRateLimit: rate,
      ThrottlingBurstLimit: burst,
    });
    const allowed = all("IAM::ManagedPolicy")[0].PolicyDocument.Statement[0].Resource.map(
      (arn) => nameOf(arn).split("$default/")[1],
    );
    expect(allowed).toEqual(ROUTES.map((route) => route.replace(" ", "").replace(/\{.*?\}/g, "*")));
  });

  it("gives each consumer a dead-letter queue, a concurrency cap and six timeouts of visibility", () => {
    const mappings = all("Lambda::EventSourceMapping");
    expect(mappings.map(({ ScalingConfig }) => ScalingConfig.MaximumConcurrency)).toEqual(
      Object.values(environment.concurrency),
    );
    for (const { EventSourceArn, FunctionName, FunctionResponseTypes } of mappings) {
      const queue = referenced(EventSourceArn);
      expect(FunctionResponseTypes).toEqual(["ReportBatchItemFailures"]);
      expect(queue.VisibilityTimeout).toBeGreaterThanOrEqual(6 * referenced(FunctionName).Timeout);
      expect(referenced(queue.RedrivePolicy.deadLetterTargetArn).MessageRetentionPeriod).toBeGreaterThan(
        queue.MessageRetentionPeriod,
      );
    }
  });

  it("expires jobs, and their files a day later", () => {
    expect(all("DynamoDB::Table")[0].TimeToLiveSpecification).toEqual({ AttributeName: "expiresAt", Enabled: true });
    const rules = all("S3::Bucket")[0].LifecycleConfiguration.Rules;
    expect(rules).toContainEqual(
      expect.objectContaining({ Prefix: "jobs/", ExpirationInDays: environment.retentionDays + 1 }),
    );
    expect(
      rules.filter(({ Prefix = "", ExpirationInDays }) => ExpirationInDays && "items/".startsWith(Prefix)),
    ).toEqual([]);
  });

  it("keeps its data on deletion, with point-in-time recovery, only if it is prod", () => {
    for (const { DeletionPolicy } of [...all("DynamoDB::Table"), ...all("S3::Bucket")]) {
      expect(DeletionPolicy).toBe(name === "prod" ? "Retain" : "Delete");
    }
    for (const table of all("DynamoDB::Table")) {
      expect(table.PointInTimeRecoverySpecification.PointInTimeRecoveryEnabled).toBe(name === "prod");
    }
  });

  it("sends each alarm to the topic, and the runbook has a section for it", () => {
    const sections = readFileSync(join(ROOT, "docs", "runbook.md"), "utf8").match(/(?<=^## )[A-Z][a-z]+[A-Z]\w+$/gm);
    expect(
      all("CloudWatch::Alarm").map(({ AlarmName, AlarmActions }) => [AlarmName, AlarmActions.map(nameOf)]),
    ).toEqual(sections.map((section) => [`shipfold-${name}-${section}`, ["MonitoringAlarms"]]));
    expect(all("CloudWatch::Dashboard")).toHaveLength(1);
  });

  // A changed id makes CloudFormation replace the resource, and its contents are lost.
  it("keeps the logical ids of whatever holds data", () => {
    const stateful = ["DynamoDB::Table", "S3::Bucket", "SQS::Queue", "Events::EventBus"].flatMap(all);
    expect(stateful.map(({ id }) => id)).toEqual([
      "StorageJobs4C7573CB",
      "StorageItems5ACFBC81",
      "StorageLockersB83BCB6D",
      "StorageFiles48C02C92",
      "MessagingPlanDead9681CE70",
      "MessagingPlan52FF7173",
      "MessagingShardsDead4A27455B",
      "MessagingShards9EAF4806",
      "MessagingBulkShardsDeadD8E53E08",
      "MessagingBulkShards04B2EADE",
      "MessagingMergeDeadA3B51184",
      "MessagingMergeE39074A3",
      "MessagingCatalogEventsDead63E94FBE",
      "MessagingCatalogEventsE6A51592",
      "MessagingLockersDead8E3FA0F2",
      "MessagingLockers89E358E6",
      "MessagingRejectedEventsE374FC9B",
      "MessagingBus52612CDD",
    ]);
  });
});

it("puts the environment in every fixed name, so that stacks can share an account", () => {
  const key = /^(Alarm|Bucket|Dashboard|Function|LogGroup|ManagedPolicy|Queue|Role|Table|Topic)?Name$/;
  const names = Object.values(templates.prod.Resources)
    .flatMap(({ Properties = {} }) => Object.entries(Properties))
    .filter(([name, value]) => key.test(name) && typeof value === "string");
  expect(names.length).toBeGreaterThan(8);
  expect(names.filter(([, value]) => !value.includes("prod"))).toEqual([]);
});

it("can use JWT, an existing bus and another catalog source", () => {
  const jwt = { issuer: "https://login.example.com", audience: ["shipfold"] };
  const warnings = [];
  const template = templateOf({ ...ENVIRONMENTS.prod, jwt, existingBus: "shared", catalogSource: "shop.pim" }, (text) =>
    warnings.push(text),
  );
  expect(warnings).toEqual([expect.stringContaining("JWT WITHOUT SCOPES")]);
  expect(resourcesOf(template, "ApiGatewayV2::Route").map((route) => route.AuthorizationType)).toEqual(
    [...ROUTES, "$default"].map(() => "JWT"),
  );
  expect(resourcesOf(template, "Events::EventBus")).toEqual([]);
  expect(resourcesOf(template, "Events::Rule")[0]).toMatchObject({
    EventBusName: "shared",
    EventPattern: { source: ["shop.pim"] },
  });
  expect(grantsOf(template, "aggregator")).toContainEqual(
    expect.stringMatching(/^events:PutEvents .*:event-bus\/shared$/),
  );
});

it("gives a worker ten times the longest shard that is planned", () => {
  expect(FUNCTIONS.worker.timeoutSeconds).toBeGreaterThanOrEqual(10 * LIMITS.shardSeconds);
});

it("names the environments when asked for an unknown one", () => {
  expect(() => environmentNamed("production")).toThrow("one of dev, staging, prod");
});
