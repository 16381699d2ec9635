/**
 * Runs the real handlers one AWS call at a time. A seed picks what happens next: a waiting call goes ahead or meets a
 * fault, or a message is delivered. SQS accepts each message for real; its deliveries are made here.
 */
import { setImmediate as breathe } from "node:timers/promises";
import { toEvent } from "../../cli/local/gateway.ts";
import { toSqsEvent } from "../../cli/local/poller.ts";
import { invoke } from "../../functions/handlers/index.ts";
import { JobStore } from "../../functions/jobs/store.ts";
import { MAX_RECEIVES, QUEUES } from "../../functions/topology.ts";
import { Random } from "../../lib/simulation/random.ts";
import { CRASH, FAULTS } from "./faults.ts";

const SWEEP_AFTER_MS = 21 * 60_000;

export class Schedule {
  now = Date.now();
  /** Messages waiting for delivery, every message ever sent, and those that ran out of deliveries. */
  pending = [];
  sent = [];
  deadLetters = [];
  metrics = [];
  /** Each call in the order it went ahead: `{ name, command, input, fault }`. */
  trace = [];
  sweeps = 0;
  mostSweeps = 60;
  #live = new Set();
  #wakers = [];

  /** `fault(call, index)` names a fault or gives nothing. `duplicates` is the chance that a delivery leaves a copy. */
  constructor(world, { seed = 1, fault = () => undefined, duplicates = 0 } = {}) {
    const generator = new Random(seed);
    Object.assign(this, { world, fault, duplicates, random: () => generator.uniform() });
    this.services = { ...world.services, now: () => this.now };
  }

  pick(list) {
    return list[Math.floor(this.random() * list.length)];
  }

  post(queue, body) {
    const message = { queue, body, id: `m${this.sent.length}`, receives: 0 };
    this.sent.push(message);
    if (queue in QUEUES) this.pending.push(message);
  }

  /** Resolves once this many calls have gone ahead, or when there is nothing else to do. */
  after(calls) {
    return new Promise((wake) => this.#wakers.push({ calls, wake }));
  }

  /** Calls the API as a client would, again after a crash or a server fault. */
  async http(method, path, body, headers = {}) {
    const event = toEvent(method, path, headers, Buffer.from(body === undefined ? "" : JSON.stringify(body)));
    for (;;) {
      const reply = await this.start("api", event);
      if (reply === CRASH || reply.statusCode >= 500) continue;
      const isJson = reply.headers["content-type"]?.includes("json");
      return { status: reply.statusCode, headers: reply.headers, body: isJson ? JSON.parse(reply.body) : reply.body };
    }
  }

  /** Invokes a function. Resolves to its answer, or to CRASH. */
  start(name, event) {
    const { promise, resolve } = Promise.withResolvers();
    const invocation = { name, event, waiting: [], end: (answer) => this.#live.delete(invocation) && resolve(answer) };
    const gated = (client) =>
      Object.assign(Object.create(client), {
        send: (request) => new Promise((answer) => invocation.waiting.push({ invocation, client, request, answer })),
      });
    const clients = ["dynamo", "sqs", "s3", "events"].map((key) => [key, gated(this.services[key])]);
    const services = { ...this.services, ...Object.fromEntries(clients), count: (metric) => this.metrics.push(metric) };
    this.#live.add(invocation);
    invoke(services, name, event).then(invocation.end, () => invocation.end(CRASH));
    return promise;
  }

  /** Plays until the client's work is done, every message is handled and no job is open. Gives the work's value. */
  async play(work) {
    for (;;) {
      await this.#settle();
      const due = this.#wakers.findIndex(({ calls }) => calls <= this.trace.length);
      const calls = [...this.#live].flatMap((invocation) => invocation.waiting);
      const next = this.pick([...calls, ...this.pending]);
      if (due >= 0 || (!next && this.#wakers.length > 0)) this.#wakers.splice(Math.max(due, 0), 1)[0].wake();
      else if (next?.request) await this.#proceed(next);
      else if (next) this.#deliver(next);
      else if ((await new JobStore(this.services).openJobs().next()).done) return work;
      else this.#sweep();
    }
  }

  async #settle() {
    do await breathe();
    while ([...this.#live].some(({ waiting }) => waiting.length === 0));
  }

  #sweep() {
    if (++this.sweeps > this.mostSweeps) throw new Error(`A job is still open after ${this.mostSweeps} sweeps.`);
    this.now += SWEEP_AFTER_MS;
    this.start("sweeper", {});
  }

  async #deliver(first) {
    const { consumer, batchSize } = QUEUES[first.queue];
    const others = this.pending.filter((one) => one !== first && one.queue === first.queue && this.random() < 0.5);
    const batch = [first, ...others].slice(0, batchSize);
    this.pending = this.pending.filter((message) => !batch.includes(message));
    for (const message of batch) {
      if (this.random() < this.duplicates) this.pending.push({ ...message, id: `${message.id}+`, receives: 0 });
      message.receives++;
    }
    const messages = batch.map(({ id, body, receives }) => ({
      MessageId: id,
      ReceiptHandle: id,
      Body: body,
      Attributes: { ApproximateReceiveCount: String(receives) },
    }));
    const answer = await this.start(consumer, toSqsEvent(first.queue, messages));
    for (const message of batch) {
      if (answer !== CRASH && !answer.batchItemFailures.some((one) => one.itemIdentifier === message.id)) continue;
      (message.receives < MAX_RECEIVES ? this.pending : this.deadLetters).push(message);
    }
  }

  async #proceed(waiting) {
    const { invocation, client, request, answer } = waiting;
    const { name, event } = invocation;
    const call = { name, event, command: request.constructor.name.replace(/Command$/, ""), input: request.input };
    call.send = (changes) => this.#send(client, call.command, new request.constructor({ ...call.input, ...changes }));
    call.wait = (ms) => {
      this.now += Math.round(ms);
      if (ms > SWEEP_AFTER_MS) this.start("sweeper", {});
    };
    call.fault = this.fault(call, this.trace.length);
    this.trace.push(call);
    if (this.world.recording) this.world.calls.push(call);
    const outcome = call.fault ? FAULTS[call.fault].apply(call, this.random) : call.send();
    if ((await outcome.catch(() => {})) === CRASH) return invocation.end(CRASH);
    invocation.waiting.splice(invocation.waiting.indexOf(waiting), 1);
    answer(outcome);
  }

  async #send(client, command, request) {
    const queue = request.input.QueueUrl?.split("/").at(-1);
    if (command === "ChangeMessageVisibility") return {};
    if (command === "GetQueueAttributes") {
      const waiting = this.pending.filter((message) => message.queue === queue);
      return { Attributes: { ApproximateNumberOfMessages: String(waiting.length) } };
    }
    const output = await client.send(request);
    if (command === "SendMessageBatch") for (const entry of request.input.Entries) this.post(queue, entry.MessageBody);
    if (command !== "GetObject") return output;
    // Read now, so that the handler waits for nothing but its turn.
    const bytes = await output.Body.transformToByteArray();
    return { ...output, Body: { transformToByteArray: async () => bytes } };
  }
}
