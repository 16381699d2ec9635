/** Tries a deployment from end to end with a tiny made-up shop, and says what is at fault where a step fails. */
import type { Command } from "commander";
import { messageOf } from "../../lib/input/errors.ts";
import { printable } from "../../lib/report/description.ts";
import { toUtf8 } from "../../lib/table/bytes.ts";
import { type Job, ServiceError, type ShipfoldClient } from "../client/index.ts";
import { sleep } from "../client/transport.ts";
import { examples, wholeFrom } from "../options.ts";
import { clientFor, type Target, withTarget } from "../remote.ts";

const SETTINGS = { lockerCapacity: 5, interval: 2 };

function ordersCsv(): string {
  const rows = Array.from({ length: 84 }, (_, at) => {
    const day = new Date(Date.now() - (1 + Math.floor(at / 6)) * 86_400_000).toISOString().slice(0, 10);
    return `${day} ${10 + (at % 6)}:00,${at},CHECK-${at % 3},1,20\n`;
  });
  return `date,order,sku,quantity,price\n${rows.join("")}`;
}

/** What is at fault, by how the service refused. A fault in a role is named in the problem itself. */
function explained(error: unknown): string {
  const { status, code } = error instanceof ServiceError ? error.problem : {};
  const causes: [boolean, string][] = [
    [/^Cannot reach/.test(messageOf(error)), "Check --endpoint against the stack's Endpoint output, and any proxy."],
    [/credentials/i.test(messageOf(error)) && !status, "Set AWS_PROFILE, or SHIPFOLD_TOKEN for a stack with jwt."],
    [
      /file store/.test(messageOf(error)),
      "A link acts with the api function's role, which needs s3:PutObject on uploads/. Check the bucket's policy too.",
    ],
    [status === 401, "The stack takes a JWT. Set SHIPFOLD_TOKEN to one from its jwt.issuer, for its jwt.audience."],
    [
      status === 403,
      "The caller needs execute-api:Invoke on this route: attach the stack's ClientPolicyArn. With jwt, the token needs its readScopes and writeScopes.",
    ],
    [
      code === "no-route",
      "Give the stack's Endpoint output, with no path. If that is right, the stack is of an earlier release.",
    ],
    [status === 429, "Raise the stack's throttle prop."],
    [
      code === "internal" || code === "unavailable",
      "The api function's log has the cause. If it has nothing, check the account's Lambda concurrency.",
    ],
  ];
  return `${messageOf(error)} ${causes.find(([applies]) => applies)?.[1] ?? ""}`.trim();
}

function stuckAt({ status, progress: { done, total } }: Job): string {
  const [name, queue] =
    total === 0 ? ["planner", "Plan"] : done < total ? ["worker", "Shards"] : ["aggregator", "Merge"];
  return `The job is still ${status}, and waits for the ${name} function. Check that the event source mapping of the ${queue} queue is enabled, and read that function's log.`;
}

class Check {
  private readonly client: ShipfoldClient;
  private readonly seconds: number;
  private readonly locker = `check-${crypto.randomUUID().slice(0, 8)}`;
  /** Last first. */
  private readonly undo: (() => Promise<unknown>)[] = [];
  private upload = "";
  private job = "";

  constructor(client: ShipfoldClient, seconds: number) {
    [this.client, this.seconds] = [client, seconds];
  }

  /** `look` gives what is still wrong, or nothing. */
  private async until(look: () => Promise<string | undefined>): Promise<void> {
    for (let waited = 0, end = Date.now() + 1000 * this.seconds; ; waited++) {
      const fault = await look();
      if (!fault) return;
      if (Date.now() > end) throw new Error(fault);
      await sleep(Math.min(2000, 50 * waited));
    }
  }

  private async stateOf(id: string): Promise<string | undefined> {
    const job = await this.client.get(id);
    if (job.setback || job.error) throw new Error(job.setback ?? job.error!.detail);
    return job.status === "succeeded" ? undefined : stuckAt(job);
  }

  readonly steps: Record<string, () => Promise<unknown>> = {
    "Reach the API": () => this.client.health(),
    "Upload an export": async () => {
      this.upload = await this.client.upload(toUtf8(ordersCsv()));
      this.undo.push(() => this.client.deleteUpload(this.upload));
    },
    "Plan from it": async () => {
      const { id } = await this.client.submit({
        kind: "plan",
        upload: this.upload,
        reference: "shipfold check",
        ...SETTINGS,
      });
      this.job = id;
      await this.until(() => this.stateOf(id)).catch(async (error) => {
        await this.client.cancel(id).catch(() => {});
        throw error;
      });
      const { downloads = {} } = await this.client.get(id);
      for await (const _ of this.client.download(downloads["stock.csv"]!));
    },
    // A job cannot be deleted until EventBridge has taken its event.
    "Announce its completion": () =>
      this.until(async () => {
        await this.stateOf(this.job);
        const isOwed = (error: unknown) => error instanceof ServiceError && error.problem.code === "job-not-ended";
        const owed =
          "EventBridge has not taken the job's event. The aggregator's role needs events:PutEvents on the bus.";
        return this.client.delete(this.job).then(
          () => undefined,
          (error) => (isOwed(error) ? owed : Promise.reject(error)),
        );
      }),
    "Run a locker": async () => {
      const { client, locker } = this;
      await client.putLocker(locker, { upload: this.upload, ...SETTINGS });
      this.undo.push(() => client.deleteLocker(locker));
      const stock = [{ sku: "CHECK-0", onHand: 3 }];
      await client.sendEvents(locker, [
        { "detail-type": "Stock Counted", detail: { at: new Date().toISOString(), stock } },
      ]);
      await this.until(async () => {
        const { planVersion, planning, planError, stock } = await client.getLocker(locker);
        if (planError) throw new Error(planError.detail);
        if (planVersion > 0)
          return stock.some(({ onHand }) => onHand === 3) ? undefined : "The locker's count was lost.";
        const ofJob =
          planning?.jobId &&
          (await this.stateOf(planning.jobId).catch((error) =>
            error.problem?.code === "no-job" ? undefined : Promise.reject(error),
          ));
        return (
          ofJob ||
          "The keeper function has not run. Check the SweepSchedule rule and the event source mapping of the Lockers queue, and read the keeper's log."
        );
      });
    },
  };

  async cleanUp(): Promise<void> {
    const outcomes = await Promise.allSettled(this.undo.map((step) => step()));
    for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  }
}

async function passes(name: string, step: () => Promise<unknown>): Promise<boolean> {
  const fault = await step().then(() => undefined, explained);
  process.stdout.write(fault ? `FAILED  ${name}. ${printable(fault)}\n` : `ok      ${name}\n`);
  return !fault;
}

export function addCheck(program: Command): void {
  withTarget(program.command("check").description("try a deployment from end to end, and name what is at fault"))
    .option("--timeout <seconds>", "how long to wait for each step", wholeFrom(1, 3600), 150)
    .addHelpText("after", examples("shipfold check --endpoint https://abc123.execute-api.eu-west-2.amazonaws.com"))
    .action(async (flags: Target & { timeout: number }) => {
      const check = new Check(clientFor(flags), flags.timeout);
      let isSound = true;
      for (const [name, step] of Object.entries(check.steps)) isSound &&= await passes(name, step);
      if (!(await passes("Clean up", () => check.cleanUp())) || !isSound) process.exitCode = 1;
    });
}
