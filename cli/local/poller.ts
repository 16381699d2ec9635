/** What Lambda's event source mapping does for one unit of concurrency. */
import { setTimeout as sleep } from "node:timers/promises";
import {
  ChangeMessageVisibilityBatchCommand,
  DeleteMessageBatchCommand,
  type Message,
  ReceiveMessageCommand,
} from "@aws-sdk/client-sqs";
import type { SQSBatchResponse, SQSEvent, SQSRecord } from "aws-lambda";
import type { Services } from "../../functions/services.ts";
import { QUEUES, type WorkQueue } from "../../functions/topology.ts";
import { queueArn } from "./resources.ts";

/** Far shorter than on AWS, and renewed while the handler runs, so that a killed server's messages soon come back. */
const VISIBILITY_SECONDS = 6;

export function toSqsEvent(queue: WorkQueue, messages: Message[]): SQSEvent {
  const record = ({ MessageId, ReceiptHandle, Body, Attributes }: Message) =>
    ({
      messageId: MessageId,
      receiptHandle: ReceiptHandle,
      body: Body,
      attributes: Attributes,
      eventSourceARN: queueArn(queue),
    }) as SQSRecord;
  return { Records: messages.map(record) };
}

export async function poll(
  { sqs, settings, log }: Services,
  queue: WorkQueue,
  invoke: (event: SQSEvent) => Promise<unknown>,
  abortSignal: AbortSignal,
) {
  const QueueUrl = settings.queues[queue];
  const entriesOf = (messages: Message[]) =>
    messages.map(({ ReceiptHandle }, at) => ({ Id: String(at), ReceiptHandle, VisibilityTimeout: VISIBILITY_SECONDS }));
  const warn = (error: unknown) => abortSignal.aborted || log.warn("Delivery failed", { queue, error: error as Error });

  async function deliver(messages: Message[]): Promise<void> {
    const renew = () =>
      sqs.send(new ChangeMessageVisibilityBatchCommand({ QueueUrl, Entries: entriesOf(messages) })).catch(warn);
    const heartbeat = setInterval(renew, (1000 * VISIBILITY_SECONDS) / 4);
    const response = await invoke(toSqsEvent(queue, messages)).finally(() => clearInterval(heartbeat));
    const failed = (response as SQSBatchResponse).batchItemFailures.map((failure) => failure.itemIdentifier);
    const done = messages.filter((message) => !failed.includes(message.MessageId!));
    if (done.length > 0) await sqs.send(new DeleteMessageBatchCommand({ QueueUrl, Entries: entriesOf(done) }));
  }

  while (!abortSignal.aborted) {
    try {
      const receive = new ReceiveMessageCommand({
        QueueUrl,
        MaxNumberOfMessages: QUEUES[queue].batchSize,
        WaitTimeSeconds: 2,
        VisibilityTimeout: VISIBILITY_SECONDS,
        MessageSystemAttributeNames: ["ApproximateReceiveCount"],
      });
      const { Messages = [] } = await sqs.send(receive, { abortSignal });
      if (Messages.length > 0) await deliver(Messages);
    } catch (error) {
      warn(error);
      await sleep(abortSignal.aborted ? 0 : 500);
    }
  }
}
