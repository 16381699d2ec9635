import { ChangeMessageVisibilityCommand } from "@aws-sdk/client-sqs";
import type { Context, SQSBatchResponse, SQSEvent, SQSRecord } from "aws-lambda";
import { messageOf } from "../../lib/input/errors.ts";
import type { Services } from "../services.ts";
import type { QueueName } from "../topology.ts";
import { handlerOf } from "./handler.ts";

export type Consumer = (event: SQSEvent, context: Context) => Promise<SQSBatchResponse>;

/** A handler for SQS batches. A message that fails is reported alone, and comes back after a growing wait. */
export function consumer(
  services: Services,
  handle: (body: string, attempt: number, batch: SQSEvent) => Promise<void>,
): Consumer {
  const { log, settings, sqs } = services;

  // Left alone, the message would stay hidden for six times the function's timeout.
  const retrySoon = async (record: SQSRecord, attempt: number) => {
    const name = record.eventSourceARN.split(":").at(-1);
    const queue = (Object.keys(settings.queues) as QueueName[]).find((key) =>
      settings.queues[key].endsWith(`/${name}`),
    );
    const VisibilityTimeout = settings.retrySeconds * 4 ** Math.min(attempt - 1, 3);
    const message = { QueueUrl: queue && settings.queues[queue], ReceiptHandle: record.receiptHandle };
    await sqs.send(new ChangeMessageVisibilityCommand({ ...message, VisibilityTimeout }));
  };

  return handlerOf(services, async (event: SQSEvent): Promise<SQSBatchResponse> => {
    const batchItemFailures = [];
    for (const record of event.Records) {
      const attempt = Number(record.attributes.ApproximateReceiveCount);
      try {
        await handle(record.body, attempt, event);
      } catch (error) {
        const about = { jobId: /"jobId":"([\w-]+)"/.exec(record.body)?.[1], messageId: record.messageId, attempt };
        log.error("Message failed", { ...about, error: error as Error });
        services.count("StepErrors");
        batchItemFailures.push({ itemIdentifier: record.messageId });
        await retrySoon(record, attempt).catch((cause) =>
          log.warn("Retry not hastened", { ...about, cause: messageOf(cause) }),
        );
      }
    }
    return { batchItemFailures };
  });
}
