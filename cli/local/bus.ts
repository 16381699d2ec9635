/** A small EventBridge: it takes PutEvents, keeps the recent events, and applies the service's rules. */
import { randomUUID } from "node:crypto";
import { appendFileSync, existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { EVENT_SOURCE, EVENTS_IN, EVENTS_OUT, SHOPIFY_EVENT_TYPE } from "../../functions/topology.ts";
import { LOCAL_ACCOUNT, LOCAL_REGION } from "./clients.ts";

export interface Envelope {
  version: "0";
  id: string;
  "detail-type": string;
  source: string;
  account: string;
  time: string;
  region: string;
  resources: string[];
  detail: Record<string, unknown>;
}

const KEPT_EVENTS = 10_000;
const CALL = { entries: 10, bytes: 1 << 20 };

function objectIn(text: unknown): Record<string, unknown> | undefined {
  try {
    const value = JSON.parse(text as string);
    return typeof value === "object" && value !== null && !Array.isArray(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export class Bus {
  readonly recent: Envelope[] = [];
  /** These receive the service's own events, and Shopify's. */
  onCompletion: ((event: Envelope) => void) | undefined;
  onShopify: ((event: Envelope) => Promise<unknown>) | undefined;
  private readonly file: string | undefined;
  private readonly catalogSource: string;
  private readonly deliver: (event: Envelope) => Promise<unknown>;

  /** `file` keeps the recent events across restarts. `deliver` receives the events that match the catalog rule. */
  constructor(file: string | undefined, catalogSource: string, deliver: (event: Envelope) => Promise<unknown>) {
    this.file = file;
    this.catalogSource = catalogSource;
    this.deliver = deliver;
    if (!file || !existsSync(file)) return;
    const lines = readFileSync(file, "utf8").split("\n").slice(-KEPT_EVENTS).filter(objectIn);
    this.recent = lines.map((line) => JSON.parse(line));
    writeFileSync(`${file}.new`, lines.map((line) => `${line}\n`).join(""));
    renameSync(`${file}.new`, file);
  }

  /** Answers as EventBridge does, whatever bus an entry names. */
  async putEvents(body: string): Promise<{ status: number; answer: object }> {
    const entries = objectIn(body)?.Entries;
    if (
      !Array.isArray(entries) ||
      entries.length === 0 ||
      entries.length > CALL.entries ||
      Buffer.byteLength(body) > CALL.bytes
    ) {
      const message = `PutEvents takes 1 to ${CALL.entries} Entries, of at most 1 MB together.`;
      return { status: 400, answer: { __type: "ValidationException", message } };
    }
    const Entries = await Promise.all(entries.map((entry) => this.put(Object(entry))));
    return {
      status: 200,
      answer: { FailedEntryCount: Entries.filter((entry) => "ErrorCode" in entry).length, Entries },
    };
  }

  private async put({ Source, DetailType, Detail, Resources }: Record<string, unknown>) {
    const detail = objectIn(Detail);
    if (typeof Source !== "string" || typeof DetailType !== "string" || !Source || !DetailType) {
      return { ErrorCode: "InvalidArgument", ErrorMessage: "Source and DetailType are required." };
    }
    if (!detail) return { ErrorCode: "MalformedDetail", ErrorMessage: "Detail must be a JSON object, as text." };
    const event: Envelope = {
      version: "0",
      id: randomUUID(),
      "detail-type": DetailType,
      source: Source,
      account: LOCAL_ACCOUNT,
      time: new Date().toISOString().replace(/\.\d+/, ""),
      region: LOCAL_REGION,
      resources: Array.isArray(Resources) ? Resources : [],
      detail,
    };
    // It holds a customer's details, so it is not kept.
    if (DetailType === SHOPIFY_EVENT_TYPE) {
      await this.onShopify?.(event);
      return { EventId: event.id };
    }
    if (Source === this.catalogSource && EVENTS_IN.includes(DetailType)) await this.deliver(event);
    if (Source === EVENT_SOURCE && EVENTS_OUT.includes(DetailType)) this.onCompletion?.(event);
    if (this.file) appendFileSync(this.file, `${JSON.stringify(event)}\n`);
    if (this.recent.push(event) > KEPT_EVENTS) this.recent.shift();
    return { EventId: event.id };
  }
}
