/** Long work as the state of a component: its latest value, progress and faults. */
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Problem } from "../../lib/input/errors.ts";
import { problemsOf, type Report } from "../work/calls.ts";

export interface Steps<Value> {
  signal: AbortSignal;
  /** May be called again as the value fills in. */
  show(value: Value): void;
  /** Names the step that starts, and gives the function that reports on it. */
  step(label: string): Report;
}

interface Run {
  status: "idle" | "running" | "done" | "failed" | "cancelled";
  problems: Problem[];
  label?: string;
  share?: number | undefined;
}

export interface Work<Value> extends Run {
  /** It stays on show while newer inputs are worked on, but is then not `fresh`. */
  value: Value | undefined;
  fresh: boolean;
  cancel(): void;
  retry(): void;
}

const TYPING_PAUSE_MS = 150;

/** Runs `task` once `inputs` have stopped changing, and aborts it when they change again. */
export function useWork<Value>(
  task: ((steps: Steps<Value>) => Promise<void>) | undefined,
  inputs: unknown[],
): Work<Value> {
  const [attempt, setAttempt] = useState(0);
  const control = useMemo(() => new AbortController(), [...inputs, attempt]);
  const [run, setRun] = useState<Run & { control: AbortController }>();
  const [shown, setShown] = useState<{ value: Value; control: AbortController }>();

  useEffect(() => {
    const { signal } = control;
    const update = (change: Partial<Run>) =>
      signal.aborted || setRun({ status: "running", problems: [], ...change, control });
    const steps: Steps<Value> = {
      signal,
      show: (value) => void (signal.aborted || setShown({ value, control })),
      step(label) {
        update({ label });
        return (done, total) => void update({ label, share: done / total });
      },
    };
    const start = () =>
      task?.(steps).then(
        () => update({ status: "done" }),
        (error) => update({ status: "failed", problems: problemsOf(error) }),
      );
    const timer = setTimeout(() => signal.aborted || start(), TYPING_PAUSE_MS);
    return () => {
      clearTimeout(timer);
      control.abort();
    };
  }, [control]);

  return {
    ...(run?.control === control ? run : { status: task ? "running" : "idle", problems: [] }),
    value: shown?.value,
    fresh: shown?.control === control,
    cancel() {
      control.abort();
      setRun({ status: "cancelled", problems: [], control });
    },
    retry: () => setAttempt(attempt + 1),
  };
}

/** Like `Promise.all`, with a report as each ends. */
export function counting<Value>(promises: Promise<Value>[], report: Report): Promise<Value[]> {
  let done = 0;
  return Promise.all(promises.map((promise) => promise.finally(() => report(++done, promises.length))));
}
