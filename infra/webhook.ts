import { Duration, Token, Validations } from "aws-cdk-lib";
import { ApiDestination, Authorization, Connection, type IEventBus, Rule } from "aws-cdk-lib/aws-events";
import { ApiDestination as DestinationTarget } from "aws-cdk-lib/aws-events-targets";
import { Secret } from "aws-cdk-lib/aws-secretsmanager";
import { Queue, QueueEncryption } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import { EVENT_SOURCE, EVENTS_OUT, WEBHOOK_HEADER } from "../functions/topology.ts";
import type { WebhookProps } from "./props.ts";

/** Posts this environment's events to a URL, for up to a day each, and keeps those that it cannot deliver. */
export class Webhook extends Construct {
  readonly undelivered: Queue;
  readonly key: Secret | undefined;

  constructor(scope: Construct, id: string, { url, authorization }: WebhookProps, bus: IEventBus, environment: string) {
    super(scope, id);
    if (!Token.isUnresolved(url) && !/^https:\/\/\S+$/.test(url))
      throw new Error(`webhook.url is ${JSON.stringify(url)}. Write an https URL.`);
    this.key = authorization
      ? undefined
      : new Secret(this, "Key", { generateSecretString: { excludePunctuation: true, passwordLength: 40 } });
    if (this.key)
      Validations.of(this.key).acknowledge({
        id: "AwsSolutions-SMG4",
        reason: "The receiver holds this key too, so it cannot be rotated from here alone.",
      });
    this.undelivered = new Queue(this, "Undelivered", {
      encryption: QueueEncryption.SQS_MANAGED,
      enforceSSL: true,
      retentionPeriod: Duration.days(14),
    });
    Validations.of(this.undelivered).acknowledge({
      id: "AwsSolutions-SQS3",
      reason: "This is the webhook's dead-letter queue.",
    });
    const connection = new Connection(this, "Connection", {
      authorization: authorization ?? Authorization.apiKey(WEBHOOK_HEADER, this.key!.secretValue),
    });
    const destination = new ApiDestination(this, "Destination", { connection, endpoint: url });
    new Rule(this, "Rule", {
      eventBus: bus,
      eventPattern: {
        source: [EVENT_SOURCE],
        detailType: [...EVENTS_OUT],
        detail: { environment: [environment] },
      },
      targets: [
        new DestinationTarget(destination, {
          deadLetterQueue: this.undelivered,
          retryAttempts: 185,
          maxEventAge: Duration.hours(24),
        }),
      ],
    });
  }
}
