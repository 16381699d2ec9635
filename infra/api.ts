import { Duration, Fn, Stack, Validations } from "aws-cdk-lib";
import { AccessLogField, AccessLogFormat } from "aws-cdk-lib/aws-apigateway";
import {
  type CorsHttpMethod,
  HttpApi,
  type HttpMethod,
  HttpRoute,
  HttpRouteKey,
  HttpStage,
  LogGroupLogDestination,
} from "aws-cdk-lib/aws-apigatewayv2";
import { HttpIamAuthorizer, HttpJwtAuthorizer } from "aws-cdk-lib/aws-apigatewayv2-authorizers";
import { HttpLambdaIntegration } from "aws-cdk-lib/aws-apigatewayv2-integrations";
import { Grant, type IGrantable, ManagedPolicy, PolicyStatement } from "aws-cdk-lib/aws-iam";
import type { IFunction } from "aws-cdk-lib/aws-lambda";
import { Construct } from "constructs";
import { CORS, ROUTES, type Route } from "../functions/topology.ts";
import { logGroup } from "./compute.ts";
import type { Settled } from "./props.ts";

const ACCESS_LOG = {
  time: AccessLogField.contextRequestTime(),
  requestId: AccessLogField.contextRequestId(),
  caller: AccessLogField.contextIdentityUserArn(),
  subject: "$context.authorizer.claims.sub",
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

  constructor(scope: Construct, id: string, environment: Settled, handler: IFunction) {
    super(scope, id);
    const { jwt, throttle, allowedOrigins } = environment;
    const authorizer = jwt
      ? new HttpJwtAuthorizer("Jwt", jwt.issuer, { jwtAudience: jwt.audience })
      : new HttpIamAuthorizer();
    this.http = new HttpApi(this, "Http", {
      apiName: `shipfold-${environment.name}`,
      createDefaultStage: false,
      defaultAuthorizer: authorizer,
      corsPreflight: allowedOrigins?.length
        ? {
            allowOrigins: allowedOrigins,
            allowMethods: CORS.methods as CorsHttpMethod[],
            allowHeaders: CORS.headers,
            exposeHeaders: CORS.exposed,
            maxAge: Duration.seconds(CORS.maxAgeSeconds),
          }
        : undefined,
    });
    // Outside this prefix each group takes a line of the account's logs policy, which has a limit on its size.
    // The stack's id keeps the name free when an earlier stack's group was retained.
    const logName = `/aws/vendedlogs/shipfold/${environment.name}/${Fn.select(2, Fn.split("/", Stack.of(this).stackId))}`;
    new HttpStage(this, "Stage", {
      httpApi: this.http,
      autoDeploy: true,
      throttle: { rateLimit: throttle.rate, burstLimit: throttle.burst },
      accessLogSettings: {
        destination: new LogGroupLogDestination(logGroup(this, "AccessLogs", environment, logName)),
        format: AccessLogFormat.custom(JSON.stringify(ACCESS_LOG)),
      },
    });

    // One permission for the whole API: a permission for one route would name {sku+} literally.
    const integration = new HttpLambdaIntegration("Handler", handler, { scopePermissionToRoute: false });
    // A call that matches no route reaches the handler too, so that its answer has a code. `$default` would also take a
    // browser's preflight, which carries no credentials.
    const others = allowedOrigins?.length ? [...CORS.methods, "PATCH"].map((method) => `${method} /{proxy+}`) : [];
    if (others.length === 0)
      new HttpRoute(this, "DefaultRoute", {
        httpApi: this.http,
        routeKey: HttpRouteKey.DEFAULT,
        integration,
        authorizer,
        authorizationScopes: jwt?.readScopes.length ? [...new Set([...jwt.readScopes, ...jwt.writeScopes])] : undefined,
      });
    for (const route of [...ROUTES, ...others]) {
      const [method, path] = route.split(" ") as [HttpMethod, string];
      const scopes = method === "GET" ? jwt?.readScopes : jwt?.writeScopes;
      this.http.addRoutes({
        methods: [method],
        path,
        integration,
        authorizationScopes: scopes?.length ? scopes : undefined,
      });
    }
    if (jwt) return;
    this.clientPolicy = new ManagedPolicy(this, "ClientPolicy", {
      description: `Call the shipfold ${environment.name} API`,
    });
    this.clientPolicy.addStatements(
      new PolicyStatement({ actions: ["execute-api:Invoke"], resources: this.arnsFor(ROUTES, this.clientPolicy) }),
    );
  }

  grant(grantee: IGrantable, routes: readonly Route[]): Grant {
    if (!this.clientPolicy)
      throw new Error("This service is authorised by JWT, so IAM grants nothing. Give the caller's tokens its scopes.");
    const holder = [grantee.grantPrincipal, grantee].find((one) => Construct.isConstruct(one)) as Construct | undefined;
    return Grant.addToPrincipal({
      grantee,
      actions: ["execute-api:Invoke"],
      resourceArns: this.arnsFor(routes, holder),
    });
  }

  /** Their wildcards are explained to cdk-nag on whatever will hold them. */
  private arnsFor(routes: readonly Route[], holder: Construct | undefined): string[] {
    const arns = routes
      .map((route) => route.split(" "))
      .map(([method, path]) => this.http.arnForExecuteApi(method, path!.replace(/\{[^}]+\}/g, "*"), "$default"));
    for (const arn of arns.filter((one) => holder && one.includes("*"))) {
      const id = `AwsSolutions-IAM5[Resource::${asNagWritesIt(Stack.of(this).resolve(arn))}]`;
      Validations.of(holder!).acknowledge({
        id,
        reason: "The wildcard stands for an id or a sku in one route's path.",
      });
    }
    return arns;
  }
}

function asNagWritesIt(part: string | { Ref: string } | { "Fn::Join": [string, string[]] }): string {
  if (typeof part === "string") return part;
  return "Ref" in part ? `<${part.Ref}>` : part["Fn::Join"][1].map(asNagWritesIt).join("");
}
