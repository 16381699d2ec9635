/** A locker's record, and its inbox: the events that have arrived and are not yet in its state. */
import type { OrderFields } from "../../lib/orders/request.ts";
import type { PlanSettings } from "../../lib/planning/settings.ts";
import type { News } from "../../lib/running/events.ts";
import { deleteFolder, type ObjectRef, type Stored } from "../aws/objects.ts";
import { Table, type Values } from "../aws/table.ts";
import { digest } from "../jobs/store.ts";
import type { Services } from "../services.ts";
import { PREFIXES } from "../topology.ts";

export type LockerSettings = PlanSettings & OrderFields & { replanDays: number; shopZone?: string | undefined };

/** An export that is yet to be read into the history. `orders` holds the lines of a request that had them inline. */
export interface Import {
  revision: number;
  uploads: string[];
  orders?: ObjectRef | undefined;
  fileNames?: string[] | undefined;
  reading: OrderFields;
}

/** The API, the planner and the keeper each write only their own attributes. */
export interface Locker {
  name: string;
  /** Keeps its objects and inbox apart from those of a deleted locker of the same name. */
  nonce: string;
  owner: string;
  createdAt: number;
  deleted?: boolean;
  /** The API's. `revision` counts the changes, and `imports` is a list of `Import`. */
  revision: number;
  fingerprint: string;
  settings: Stored;
  imports: Stored;
  /** The planner's: the exports up to the revision `imported`, and their skus. */
  imported: number;
  history?: ObjectRef;
  skus?: Stored;
  /** The keeper's. `state` changes only from the one that was read, and `former` stays for whoever is still reading it. */
  state?: ObjectRef;
  former?: ObjectRef;
  planVersion: number;
  /** These tell whether there is work, without the state being read. */
  seenRevision: number;
  jobId?: string;
  dueAt: number;
  productsSeenAt: number;
  owed: number;
  announced: number;
}

export interface InboxRow {
  id: string;
  part: string;
  news: string;
}

/** A partition takes 1,000 writes a second, and each event is written and deleted once. */
const INBOX_KEYS = 4;
const ROW_BYTES = 100_000;
/** Only a row that was written as its locker was deleted lasts this long. */
const INBOX_DAYS = 90;
const AT_ONCE = 25;

export const folderOf = ({ name, nonce }: Pick<Locker, "name" | "nonce">) => `${PREFIXES.lockers}${name}/${nonce}/`;
/** The start of a new object's name, which says when it was written. */
export const freshIn = ({ now }: Services, locker: Pick<Locker, "name" | "nonce">) => `${folderOf(locker)}${now()}-`;

const keyOf = (name: string) => ({ id: `locker ${name}`, part: "locker" });
const inboxKey = ({ name, nonce }: Locker, at: number) => `inbox ${name} ${nonce} ${at}`;

export class LockerStore {
  private readonly services: Services;
  private readonly table: Table;

  constructor(services: Services) {
    this.services = services;
    this.table = new Table(services, "lockers");
  }

  /** One whose deletion was cut short, too. */
  getAny(name: string): Promise<Locker | undefined> {
    return this.table.get(keyOf(name));
  }

  async get(name: string): Promise<Locker | undefined> {
    const locker = await this.getAny(name);
    return locker?.deleted ? undefined : locker;
  }

  create(locker: Locker): Promise<boolean> {
    const row = { ...keyOf(locker.name), ...locker, listing: "lockers", listKey: locker.name };
    return this.table.put(row, "attribute_not_exists(#id)");
  }

  /** Undefined is removed. Nothing is given back if the locker is gone, or the condition does not hold. */
  change(
    { name, nonce }: Locker,
    changes: { [Key in keyof Locker]?: Locker[Key] | undefined },
    condition: string,
    values: Values = {},
  ) {
    const names = Object.keys(changes) as (keyof Locker)[];
    const [set, removed] = [true, false].map((isSet) => names.filter((key) => (changes[key] !== undefined) === isSet));
    const update = `SET ${set!.map((key) => `#${key} = :${key}`).join(", ")}${removed!.length > 0 ? ` REMOVE ${removed!.map((key) => `#${key}`).join(", ")}` : ""}`;
    const own = `#nonce = :nonce AND attribute_not_exists(#deleted) AND (${condition})`;
    return this.table.update<Locker>(keyOf(name), update, own, { ...changes, ...values, nonce });
  }

  all(): AsyncGenerator<Pick<Locker, "owner" | "planVersion"> & { listKey: string }> {
    return this.table.query("#listing = :listing", { listing: "lockers" }, { index: "listed" });
  }

  /** A row is named by its content, so a repeat writes the same one. */
  async post(locker: Locker, news: News[]): Promise<void> {
    const rows: string[][] = [];
    let bytes = Infinity;
    for (const text of news.map((one) => JSON.stringify(one))) {
      bytes += Buffer.byteLength(text);
      if (bytes > ROW_BYTES) [bytes, rows[rows.length]] = [Buffer.byteLength(text), []];
      rows.at(-1)!.push(text);
    }
    const expiresAt = Math.floor(this.services.now() / 1000) + 86_400 * INBOX_DAYS;
    for (const texts of rows) {
      const part = digest(texts).slice(0, 32);
      const id = inboxKey(locker, Number.parseInt(part[0]!, 16) % INBOX_KEYS);
      await this.table.put({ id, part, news: `[${texts.join()}]`, expiresAt });
    }
  }

  /** Up to about `most` bytes of events. */
  async inbox(locker: Locker, most: number): Promise<InboxRow[]> {
    const lists = Array.from({ length: INBOX_KEYS }, async (_, at) => {
      const rows: InboxRow[] = [];
      let left = most / INBOX_KEYS;
      for await (const row of this.table.query<InboxRow>("#id = :id", { id: inboxKey(locker, at) })) {
        rows.push(row);
        left -= row.news.length;
        if (left <= 0) break;
      }
      return rows;
    });
    return (await Promise.all(lists)).flat();
  }

  async clear(rows: InboxRow[]): Promise<void> {
    for (let at = 0; at < rows.length; at += AT_ONCE)
      await Promise.all(rows.slice(at, at + AT_ONCE).map(({ id, part }) => this.table.delete({ id, part })));
  }

  /** The record goes last, so that a deletion which is cut short can be repeated. */
  async delete(locker: Locker): Promise<void> {
    const [key, values] = [keyOf(locker.name), { nonce: locker.nonce, yes: true }];
    await this.table.update(key, "SET #deleted = :yes REMOVE #listing", "#nonce = :nonce", values);
    await deleteFolder(this.services, folderOf(locker));
    await this.clear(await this.inbox(locker, Infinity));
    await this.table.delete(key, "#nonce = :nonce", values);
  }
}
