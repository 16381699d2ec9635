/** Sending to SQS and EventBridge. Both can answer 200 and still refuse an entry. */
import { PutEventsCommand } from "@aws-sdk/client-eventbridge";
import { SendMessageBatchCommand } from "@aws-sdk/client-sqs";
import type { Services } from "../services.ts";
import { EVENT_SOURCE, FORMAT_VERSION, type QueueName } from "../topology.ts";

const BATCH = 10;
const TRIES = 3;

export async function enqueue({ sqs, settings }: Services, queue: QueueName, bodies: object[]): Promise<void> {
  for (let first = 0; first < bodies.length; first += BATCH) {
    let Entries = bodies.slice(first, first + BATCH).map((body, index) => ({
      Id: String(index),
      MessageBody: JSON.stringify({ formatVersion: FORMAT_VERSION, ...body }),
    }));
    for (let tried = 1; Entries.length > 0; tried++) {
      const { Failed = [] } = await sqs.send(
        new SendMessageBatchCommand({ QueueUrl: settings.queues[queue], Entries }),
      );
      if (Failed.length > 0 && tried === TRIES)
        throw new Error(`SQS refused a message for ${queue}: ${Failed[0]!.Code}`);
      Entries = Entries.filter(({ Id }) => Failed.some((failure) => failure.Id === Id));
    }
  }
}

export async function emit({ events, settings }: Services, DetailType: string, detail: object): Promise<void> {
  const entry = { EventBusName: settings.bus, Source: EVENT_SOURCE, DetailType, Detail: JSON.stringify(detail) };
  for (let tried = 1; ; tried++) {
    const { FailedEntryCount, Entries } = await events.send(new PutEventsCommand({ Entries: [entry] }));
    if (!FailedEntryCount) return;
    if (tried === TRIES) throw new Error(`EventBridge refused the event: ${Entries?.[0]?.ErrorCode}`);
  }
}
