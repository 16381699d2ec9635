import { Stack, Validations } from "aws-cdk-lib";
import { AccessLogField, AccessLogFormat } from "aws-cdk-lib/aws-apigateway";
import { HttpApi, type HttpMethod, HttpStage, LogGroupLogDestination } from "aws-cdk-lib/aws-apigatewayv2";
import { HttpIamAuthorizer, HttpJwtAuthorizer } from "aws-cdk-lib/aws-apigatewayv2-authorizers";
import { HttpLambdaIntegration } from "aws-cdk-lib/aws-apigatewayv2-integrations";
import { ManagedPolicy, PolicyStatement } from "aws-cdk-lib/aws-iam";
import type { IFunction } from "aws-cdk-lib/aws-lambda";
import { Construct } from "constructs";
import { ROUTES } from "../functions/topology.ts";
import { logGroup } from "./compute.ts";
import type { Environment } from "./environments.ts";

const ACCESS_LOG = {
  time: AccessLogField.contextRequestTime(),
  requestId: AccessLogField.contextRequestId(),
  caller: AccessLogField.contextIdentityUserArn(),
  sourceIp: AccessLogField.contextIdentitySourceIp(),
  route: "$context.routeKey",
  path: AccessLogField.contextPath(),
  status: AccessLogField.contextStatus(),
  latency: AccessLogField.contextResponseLatency(),
};

/** The HTTP API. Every route has an authorizer. */
export class Api extends Construct {
  readonly http: HttpApi;
  /** Attach it to whoever may call the API. Absent when the environment uses JWT. */
  readonly clientPolicy: ManagedPolicy | undefined;

  constructor(scope: Construct, id: string, environment: Environment, handler: IFunction) {
    super(scope, id);
    const { jwt, throttle } = environment;
    this.http = new HttpApi(this, "Http", {
      apiName: `shipfold-${environment.name}`,
      createDefaultStage: false,
      defaultAuthorizer: jwt
        ? new HttpJwtAuthorizer("Jwt", jwt.issuer, { jwtAudience: jwt.audience })
        : new HttpIamAuthorizer(),
      defaultAuthorizationScopes: jwt?.scopes,
    });
    new HttpStage(this, "Stage", {
      httpApi: this.http,
      autoDeploy: true,
      throttle: { rateLimit: throttle.rate, burstLimit: throttle.burst },
      accessLogSettings: {
        destination: new LogGroupLogDestination(logGroup(this, "AccessLogs", environment)),
        format: AccessLogFormat.custom(JSON.stringify(ACCESS_LOG)),
      },
    });

    // One permission for the whole API: a permission for one route would name {sku+} literally.
    const integration = new HttpLambdaIntegration("Handler", handler, { scopePermissionToRoute: false });
    const routes = ROUTES.map((route) => route.split(" ") as [HttpMethod, string]);
    for (const [method, path] of routes) this.http.addRoutes({ methods: [method], path, integration });
    if (jwt) return;

    const resources = routes.map(([method, path]) =>
      this.http.arnForExecuteApi(method, path.replace(/\{[^}]+\}/, "*"), "$default"),
    );
    this.clientPolicy = new ManagedPolicy(this, "ClientPolicy", {
      description: `Call the shipfold ${environment.name} API`,
      statements: [new PolicyStatement({ actions: ["execute-api:Invoke"], resources })],
    });
    for (const resource of resources.filter((arn) => arn.includes("*"))) {
      const reason = "The wildcard stands for a job id or a sku in one route's path.";
      Validations.of(this.clientPolicy).acknowledge({
        id: `AwsSolutions-IAM5[Resource::${asNagWritesIt(Stack.of(this).resolve(resource))}]`,
        reason,
      });
    }
  }
}

function asNagWritesIt(part: string | { Ref: string } | { "Fn::Join": [string, string[]] }): string {
  if (typeof part === "string") return part;
  return "Ref" in part ? `<${part.Ref}>` : part["Fn::Join"][1].map(asNagWritesIt).join("");
}
