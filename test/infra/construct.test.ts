import { App, Stack } from "aws-cdk-lib";
import { expect, it } from "vitest";
import { ENVIRONMENTS } from "../../infra/environments.ts";
import { Shipfold } from "../../infra/index.ts";
import { nameOf, resourcesOf, templateOf } from "./templates.ts";

const JWT = {
  issuer: "https://login.example.com",
  audience: ["shipfold"],
  readScopes: ["plans/read"],
  writeScopes: ["plans/write"],
};
const ORIGINS = ["https://plans.example.com"];
const template = templateOf({
  ...ENVIRONMENTS.dev,
  jwt: JWT,
  allowedOrigins: ORIGINS,
  webhook: "https://hooks.example.com/done",
  ownJobsOnly: true,
});

it("asks for one scope to read and another to write, and logs the subject under the vended prefix", () => {
  for (const { RouteKey, AuthorizationScopes } of resourcesOf(template, "ApiGatewayV2::Route"))
    expect([RouteKey, AuthorizationScopes]).toEqual([
      RouteKey,
      RouteKey.startsWith("GET") ? JWT.readScopes : JWT.writeScopes,
    ]);
  expect(resourcesOf(template, "ApiGatewayV2::Stage")[0].AccessLogSettings.Format).toMatch(
    "$context.authorizer.claims.sub",
  );
  const { LogGroupName } = resourcesOf(template, "Logs::LogGroup").find(({ id }) => id.startsWith("ApiAccessLogs"));
  expect(LogGroupName["Fn::Join"][1][0]).toBe("/aws/vendedlogs/shipfold/dev/");
});

it("opens the API and the bucket to the origins, and tells the functions to keep callers apart", () => {
  expect(resourcesOf(template, "ApiGatewayV2::Api")[0].CorsConfiguration).toMatchObject({
    AllowOrigins: ORIGINS,
    ExposeHeaders: ["location", "retry-after"],
  });
  expect(resourcesOf(template, "S3::Bucket")[0].CorsConfiguration.CorsRules).toMatchObject([
    { AllowedOrigins: ORIGINS, AllowedMethods: ["GET", "PUT"] },
  ]);
  const api = resourcesOf(template, "Lambda::Function").find(({ Description }) => Description === "shipfold dev: api");
  expect(nameOf(api.Environment.Variables.SHIPFOLD_SETTINGS)).toMatch('"ownJobsOnly":true');
});

it("posts this environment's completion events to the webhook, with retries, dead letters and an alarm", () => {
  expect(resourcesOf(template, "Events::ApiDestination")).toMatchObject([
    { InvocationEndpoint: "https://hooks.example.com/done", HttpMethod: "POST" },
  ]);
  const { EventPattern, Targets } = resourcesOf(template, "Events::Rule").find(({ id }) => id.startsWith("Webhook"));
  expect(EventPattern).toMatchObject({ source: ["shipfold"], detail: { environment: ["dev"] } });
  expect([Targets[0].RetryPolicy.MaximumRetryAttempts, nameOf(Targets[0].DeadLetterConfig.Arn)]).toEqual([
    185,
    "WebhookUndelivered",
  ]);
  expect(resourcesOf(template, "CloudWatch::Alarm").map(({ AlarmName }) => AlarmName)).toContain(
    "shipfold-dev-UndeliveredEvents",
  );
});

it.each([
  [{ jwt: { ...JWT, writeScopes: [] } }, "needs readScopes and writeScopes"],
  [{ jwt: { issuer: JWT.issuer, audience: JWT.audience } }, "ID token"],
  [{ allowedOrigins: ["https://plans.example.com/app"] }, "an origin with no path"],
  [{ allowedOrigins: ["https://*.example.com"] }, "https://*.example.com"],
  [{ name: "my plans" }, "letters, digits"],
])("refuses %j", (props, message) => {
  expect(() => new Shipfold(new Stack(new App(), "Host"), "Plans", props)).toThrow(message);
});
