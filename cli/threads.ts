/** A pool of worker threads that grows with the calls in flight. Its callers bound how many those are. */
import { extname } from "node:path";
import { parentPort, Worker, type WorkerOptions } from "node:worker_threads";
import { InputError, type Problem } from "../lib/input/errors.ts";

type Answer<Output> = { output: Output } | { problems: Problem[] } | { error: Error };

/** A neighbouring module, as source or as built, whichever is running. */
export const siblingOf = (url: string, name: string) => new URL(`./${name}${extname(new URL(url).pathname)}`, url);

export class Threads<Input, Output> {
  private readonly idle: Worker[] = [];
  private readonly all = new Set<Worker>();
  private readonly script: URL;
  private readonly options: WorkerOptions;
  private stopped = false;

  constructor(script: URL, options: WorkerOptions) {
    this.script = script;
    this.options = options;
  }

  /** Starts threads ahead of need, since each takes a moment to load. */
  warm(count: number): void {
    while (this.all.size < count) this.idle.push(this.spawn());
  }

  call(input: Input, transfer: ArrayBuffer[] = []): Promise<Output> {
    if (this.stopped) return Promise.reject(new Error("The threads have been stopped."));
    const worker = this.idle.pop() ?? this.spawn();
    return new Promise((resolve, reject) => {
      const onExit = () => reject(new Error("A worker thread ended before it answered."));
      worker.once("error", reject).once("exit", onExit);
      worker.once("message", (answer: Answer<Output>) => {
        this.idle.push(worker.off("error", reject).off("exit", onExit));
        if ("output" in answer) resolve(answer.output);
        else reject("problems" in answer ? new InputError(answer.problems) : answer.error);
      });
      worker.postMessage(input, transfer);
    });
  }

  async stop(): Promise<void> {
    this.stopped = true;
    await Promise.all([...this.all].map((worker) => worker.terminate()));
  }

  private spawn(): Worker {
    const worker = new Worker(this.script, this.options);
    const forget = () => {
      this.all.delete(worker);
      if (this.idle.includes(worker)) this.idle.splice(this.idle.indexOf(worker), 1);
    };
    this.all.add(worker);
    return worker.on("error", forget).on("exit", forget);
  }
}

/** The thread's side of `Threads.call`. */
export function answerCalls<Input, Output>(handle: (input: Input) => Output | Promise<Output>): void {
  parentPort!.on("message", async (input: Input) => {
    try {
      parentPort!.postMessage({ output: await handle(input) });
    } catch (error) {
      parentPort!.postMessage(error instanceof InputError ? { problems: error.problems } : { error });
    }
  });
}
