import { Duration, Validations } from "aws-cdk-lib";
import { EventBus, type IEventBus, Rule } from "aws-cdk-lib/aws-events";
import { SqsQueue } from "aws-cdk-lib/aws-events-targets";
import { Queue, QueueEncryption, type QueueProps } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import {
  EVENTS_IN,
  MAX_RECEIVES,
  QUEUES,
  type QueueName,
  visibilitySeconds,
  type WorkQueue,
} from "../functions/topology.ts";
import type { Settled } from "./props.ts";

export const WORK_QUEUES = Object.keys(QUEUES) as WorkQueue[];
export const capitalised = (name: string) => name[0]!.toUpperCase() + name.slice(1);

/** The queues, the bus, and the rule that brings the catalog's and the lockers' events in. */
export class Messaging extends Construct {
  readonly queues = {} as Record<QueueName, Queue>;
  readonly deadLetters = {} as Record<WorkQueue, Queue>;
  readonly bus: IEventBus;

  constructor(scope: Construct, id: string, environment: Settled) {
    super(scope, id);
    const queue = (name: string, props: QueueProps = {}) =>
      new Queue(this, capitalised(name), {
        encryption: QueueEncryption.SQS_MANAGED,
        enforceSSL: true,
        retentionPeriod: Duration.days(14),
        ...props,
      });

    for (const name of WORK_QUEUES) {
      this.deadLetters[name] = queue(`${name}Dead`);
      this.queues[name] = queue(name, {
        visibilityTimeout: Duration.seconds(visibilitySeconds(name)),
        // A dead letter keeps its first timestamp, so its queue must hold it for longer than this one does.
        retentionPeriod: Duration.days(7),
        deadLetterQueue: { queue: this.deadLetters[name], maxReceiveCount: MAX_RECEIVES },
      });
    }
    this.queues.rejectedEvents = queue("rejectedEvents");
    Validations.of(this.queues.rejectedEvents).acknowledge({
      id: "AwsSolutions-SQS3",
      reason: "This queue is itself the end of the line for malformed events. No function reads it.",
    });

    this.bus = environment.existingBus
      ? EventBus.fromEventBusName(this, "Bus", environment.existingBus)
      : new EventBus(this, "Bus", { eventBusName: environment.isNamed ? `shipfold-${environment.name}` : undefined });
    new Rule(this, "CatalogRule", {
      eventBus: this.bus,
      eventPattern: { source: [environment.catalogSource], detailType: [...EVENTS_IN] },
      targets: [new SqsQueue(this.queues.catalogEvents, { deadLetterQueue: this.deadLetters.catalogEvents })],
    });
  }
}
