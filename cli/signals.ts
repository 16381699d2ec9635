import { constants } from "node:os";

/** On Ctrl-C or a request to end, runs `step` and then exits, so that exit handlers clear scratch files. */
export function beforeInterrupt(step: () => Promise<unknown>, exitCode?: number): void {
  for (const signal of ["SIGINT", "SIGTERM"] as const) {
    const exit = () => process.exit(exitCode ?? 128 + constants.signals[signal]);
    process.removeAllListeners(signal).once(signal, () => step().then(exit, exit));
  }
}
