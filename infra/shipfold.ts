import { fileURLToPath } from "node:url";
import { Annotations, Names, Token } from "aws-cdk-lib";
import type { HttpApi } from "aws-cdk-lib/aws-apigatewayv2";
import type { IEventBus } from "aws-cdk-lib/aws-events";
import type { Grant, IGrantable, IManagedPolicy } from "aws-cdk-lib/aws-iam";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import type { ISecret } from "aws-cdk-lib/aws-secretsmanager";
import type { ITopic } from "aws-cdk-lib/aws-sns";
import type { IQueue } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import { shopifyMappingSchema } from "../functions/shopify/mapping.ts";
import { DEFAULT_CATALOG_SOURCE, FUNCTIONS, type FunctionName, isReading, ROUTES } from "../functions/topology.ts";
import { validate } from "../lib/input/validate.ts";
import { Api } from "./api.ts";
import { Compute } from "./compute.ts";
import { Messaging } from "./messaging.ts";
import { Monitoring } from "./monitoring.ts";
import type { Settled, ShipfoldProps } from "./props.ts";
import { addShopifyRule } from "./shopify.ts";
import { Storage } from "./storage.ts";
import { Webhook } from "./webhook.ts";

/** What this project's own stacks pass, and the package does not offer. */
export const OWN = Symbol("shipfold's own stack");
export interface OwnProps extends ShipfoldProps {
  [OWN]?: { bundles: Record<FunctionName, string> };
}

const prebuilt = () =>
  Object.fromEntries(
    Object.keys(FUNCTIONS).map((name) => [name, fileURLToPath(new URL(`../bundles/${name}`, import.meta.url))]),
  ) as Record<FunctionName, string>;

function check({ name, retentionDays, allowedOrigins = [], shopify }: Settled): void {
  if (shopify) validate(shopifyMappingSchema, { lockers: shopify.lockers, warehouse: shopify.warehouse }, "shopify");
  if (!/^[\w-]{1,60}$/.test(name))
    throw new Error(`name is ${JSON.stringify(name)}. Write up to 60 letters, digits, hyphens and underscores.`);
  if (!Number.isInteger(retentionDays) || retentionDays < 1)
    throw new Error(`retentionDays is ${retentionDays}. Write a whole number from 1.`);
  const odd = allowedOrigins.find(
    (origin) => !Token.isUnresolved(origin) && !/^(\*|https?:\/\/[^/?#*]+)$/.test(origin),
  );
  if (odd !== undefined)
    throw new Error(
      `allowedOrigins has ${JSON.stringify(odd)}. Write "*", or an origin with no path or wildcard, such as https://plans.example.com.`,
    );
}

/** The whole service. It adds no tags, aspects, outputs or checks to the app around it. */
export class Shipfold extends Construct {
  readonly endpoint: string;
  readonly httpApi: HttpApi;
  readonly bus: IEventBus;
  readonly bucket: IBucket;
  readonly alarmTopic: ITopic;
  /** Malformed catalog events, each with its reason. */
  readonly rejectedEvents: IQueue;
  /** Allows every route. Absent with JWT. */
  readonly clientPolicy: IManagedPolicy | undefined;
  /** The key that the webhook is sent, unless it was given its own authorization. */
  readonly webhookKey: ISecret | undefined;
  private readonly api: Api;

  constructor(scope: Construct, id: string, props: ShipfoldProps = {}) {
    super(scope, id);
    const own = (props as OwnProps)[OWN];
    const environment: Settled = {
      ...props,
      name: props.name ?? Names.uniqueResourceName(this, { maxLength: 50 }),
      isNamed: props.name !== undefined,
      keepData: props.keepData ?? true,
      retentionDays: props.retentionDays ?? 30,
      throttle: props.throttle ?? { rate: 50, burst: 100 },
      concurrency: {
        plan: 5,
        shards: 10,
        bulkShards: 20,
        merge: 5,
        catalogEvents: 5,
        lockers: 5,
        ...props.concurrency,
      },
      catalogSource: props.catalogSource ?? DEFAULT_CATALOG_SOURCE,
    };
    check(environment);
    if (props.jwt && !(props.jwt.readScopes?.length > 0 && props.jwt.writeScopes?.length > 0)) {
      const risk = "Without scopes an ID token is admitted, so any user of the issuer can read and cancel every job.";
      if (!own) throw new Error(`jwt needs readScopes and writeScopes. ${risk}`);
      Annotations.of(this).addWarningV2(
        "shipfold:jwtWithoutScopes",
        `JWT WITHOUT SCOPES. ${risk} Set jwt.readScopes and jwt.writeScopes.`,
      );
    }

    const storage = new Storage(this, "Storage", environment);
    const messaging = new Messaging(this, "Messaging", environment);
    const compute = new Compute(this, "Compute", {
      environment,
      storage,
      messaging,
      bundles: own?.bundles ?? prebuilt(),
    });
    if (props.shopify) addShopifyRule(this, props.shopify, compute.functions.shopify);
    const hook = typeof props.webhook === "string" ? { url: props.webhook } : props.webhook;
    const webhook = hook && new Webhook(this, "Webhook", hook, messaging.bus, environment.name);
    this.api = new Api(this, "Api", environment, compute.functions.api);
    this.httpApi = this.api.http;
    this.alarmTopic = new Monitoring(this, "Monitoring", {
      environment,
      messaging,
      compute,
      http: this.httpApi,
      undelivered: webhook?.undelivered,
    }).topic;
    this.endpoint = this.httpApi.apiEndpoint;
    this.bus = messaging.bus;
    this.bucket = storage.bucket;
    this.rejectedEvents = messaging.queues.rejectedEvents;
    this.clientPolicy = this.api.clientPolicy;
    this.webhookKey = webhook?.key;
  }

  /** To submit, upload, cancel and delete, and to make lockers and send them events. Waiting for a result needs `grantRead` too. */
  grantSubmit(grantee: IGrantable): Grant {
    return this.api.grant(
      grantee,
      ROUTES.filter((route) => !isReading(route)),
    );
  }

  /** To read jobs, lockers, their reports and items' plans. */
  grantRead(grantee: IGrantable): Grant {
    return this.api.grant(grantee, ROUTES.filter(isReading));
  }
}
