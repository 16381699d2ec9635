/** What an EventBridge API destination does: it posts each event, tries again, and keeps what it could not deliver. */
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { WEBHOOK_HEADER } from "../../functions/topology.ts";
import type { Envelope } from "./bus.ts";

const ATTEMPTS = 10;
const ANSWER_MS = 5000;
/** Besides server errors, EventBridge repeats only these. */
const REPEATED = [401, 407, 409, 429];

export class Webhook {
  private readonly url: string;
  private readonly key: string | undefined;
  private readonly folder: string;
  private readonly stopping = new AbortController();

  /** Events wait in `folder`, so that those under way at a stop are sent at the next start. */
  constructor(url: string, key: string | undefined, folder: string) {
    [this.url, this.key, this.folder] = [url, key, folder];
    mkdirSync(folder, { recursive: true });
    for (const event of this.stored("waiting")) void this.deliver(event);
  }

  send(event: Envelope): void {
    writeFileSync(this.pathOf(event, "new"), JSON.stringify(event));
    renameSync(this.pathOf(event, "new"), this.pathOf(event, "waiting"));
    void this.deliver(event);
  }

  stored(state: "waiting" | "dead"): Envelope[] {
    return readdirSync(this.folder)
      .filter((name) => name.endsWith(state))
      .map((name) => JSON.parse(readFileSync(join(this.folder, name), "utf8")));
  }

  stop(): void {
    this.stopping.abort();
  }

  private pathOf({ id }: Envelope, state: string): string {
    return join(this.folder, `${id}.${state}`);
  }

  private async deliver(event: Envelope): Promise<void> {
    const { signal } = this.stopping;
    const headers = {
      "content-type": "application/json; charset=utf-8",
      ...(this.key && { [WEBHOOK_HEADER]: this.key }),
    };
    for (let attempt = 1; !signal.aborted; attempt++) {
      const call = {
        method: "POST",
        headers,
        body: JSON.stringify(event),
        redirect: "manual" as const,
        signal: AbortSignal.any([signal, AbortSignal.timeout(ANSWER_MS)]),
      };
      const status = await fetch(this.url, call).then(
        async (response) => (await response.body?.cancel()) ?? response.status,
        () => 500,
      );
      if (signal.aborted) return;
      if (status < 300) return rmSync(this.pathOf(event, "waiting"));
      if (attempt === ATTEMPTS || (status < 500 && !REPEATED.includes(status)))
        return renameSync(this.pathOf(event, "waiting"), this.pathOf(event, "dead"));
      await sleep(125 * 2 ** attempt, undefined, { signal }).catch(() => {});
    }
  }
}
