/** The solvers. The first is kept for what the user is waiting on, so that the backtest never delays a new plan. */
import { type Input, type Output, Remote } from "./calls.ts";
import type { SolverApi } from "./solver.ts";

/** A solver that has run is several times quicker than a new one, so unwanted work gets this long to end by itself. */
const GRACE_MS = 400;

interface Task {
  urgent: boolean;
  signal: AbortSignal;
  run(solver: Remote<SolverApi>): Promise<void>;
}

const seats: { solver?: Remote<SolverApi>; busy: boolean }[] = Array.from(
  { length: Math.max(2, Math.min(4, navigator.hardwareConcurrency)) },
  () => ({ busy: false }),
);
let queue: Task[] = [];

function startTasks(): void {
  queue = queue.filter(({ signal }) => !signal.aborted);
  for (const seat of seats) {
    const task = queue.find(({ urgent }) => urgent) ?? (seat === seats[0] ? undefined : queue[0]);
    if (seat.busy || !task) continue;
    queue.splice(queue.indexOf(task), 1);
    const solver = seat.solver && !seat.solver.ended ? seat.solver : new Remote<SolverApi>("solver");
    Object.assign(seat, { solver, busy: true });
    let timer: ReturnType<typeof setTimeout> | undefined;
    const giveUp = () => {
      timer = setTimeout(() => solver.end(), GRACE_MS);
    };
    task.signal.addEventListener("abort", giveUp);
    task.run(solver).finally(() => {
      task.signal.removeEventListener("abort", giveUp);
      clearTimeout(timer);
      seat.busy = false;
      startTasks();
    });
  }
}

/** The promise of a task that is aborted before it starts never settles. */
export function solve<Name extends keyof SolverApi>(
  name: Name,
  input: Input<SolverApi, Name>,
  { signal, urgent = true }: { signal: AbortSignal; urgent?: boolean },
): Promise<Output<SolverApi, Name>> {
  return new Promise((resolve, reject) => {
    queue.push({ urgent, signal, run: (solver) => solver.call(name, input).then(resolve, reject) });
    startTasks();
  });
}
