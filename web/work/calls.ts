/** Calls from the page to the functions of a worker, and their answers. */
import { InputError, messageOf, type Problem } from "../../lib/input/errors.ts";

export type Report = (done: number, total: number) => void;
type Functions = Record<string, (input: never, report: Report) => unknown>;
export type Input<Api extends Functions, Name extends keyof Api> = Parameters<Api[Name]>[0];
export type Output<Api extends Functions, Name extends keyof Api> = Awaited<ReturnType<Api[Name]>>;

type Answer = { id: number } & ({ value: unknown } | { problems: Problem[] } | { progress: [number, number] });

export const problemsOf = (error: unknown): Problem[] =>
  error instanceof InputError ? error.problems : [{ field: "", message: messageOf(error) }];

/** Run in the worker. */
export function offer(functions: Functions): void {
  const answer = (message: Answer) => postMessage(message);
  addEventListener("message", async ({ data: { id, name, input } }) => {
    try {
      answer({ id, value: await functions[name]!(input as never, (...progress) => answer({ id, progress })) });
    } catch (error) {
      answer({ id, problems: problemsOf(error) });
    }
  });
}

interface Waiting {
  resolve(value: never): void;
  reject(error: unknown): void;
  report: Report | undefined;
}

export class Remote<Api extends Functions> {
  /** Why it can take no more calls. */
  ended: Error | undefined;
  private readonly worker: Worker;
  private readonly waiting = new Map<number, Waiting>();
  private calls = 0;

  constructor(script: "reader" | "solver") {
    this.worker = new Worker(`${script}.js`, { type: "module" });
    this.worker.onerror = ({ message = "its script could not be loaded" }) =>
      this.end(new Error(`The work stopped: ${message}. Reload the page.`));
    this.worker.onmessage = ({ data }: MessageEvent<Answer>) => {
      const call = this.waiting.get(data.id);
      if ("progress" in data) return call?.report?.(...data.progress);
      this.waiting.delete(data.id);
      if ("problems" in data) call?.reject(new InputError(data.problems));
      else call?.resolve(data.value as never);
    };
  }

  call<Name extends keyof Api>(name: Name, input: Input<Api, Name>, report?: Report): Promise<Output<Api, Name>> {
    if (this.ended) return Promise.reject(this.ended);
    return new Promise((resolve, reject) => {
      const id = this.calls++;
      this.waiting.set(id, { resolve, reject, report });
      this.worker.postMessage({ id, name, input });
    });
  }

  end(reason = new Error("The work was cancelled.")): void {
    this.ended = reason;
    this.worker.terminate();
    for (const { reject } of this.waiting.values()) reject(reason);
    this.waiting.clear();
  }
}
