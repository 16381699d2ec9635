import { printable } from "../lib/report/description.ts";

export type OnProgress = (done: number, total: number) => void;

const WIDTH = 30;

export function warn(message: string): void {
  process.stderr.write(`${process.stderr.isTTY ? "\r\x1b[K" : ""}warning: ${printable(message)}\n`);
}

/** A bar on stderr. Off a terminal it prints a line at each quarter, and only when `always` is set. */
export function progressBar(always: boolean): { update: OnProgress; clear(): void } {
  const { isTTY } = process.stderr;
  let shown = -1;
  return {
    update(done, total) {
      const share = total > 0 ? done / total : 0;
      const filled = Math.round(WIDTH * share);
      const line = `[${"#".repeat(filled)}${"-".repeat(WIDTH - filled)}] ${total > 0 ? `${done}/${total} shards` : "planning"}`;
      if (isTTY) process.stderr.write(`\r\x1b[K${line}`);
      else if (always && total > 0 && Math.floor(4 * share) > shown) {
        shown = Math.floor(4 * share);
        process.stderr.write(`${line}\n`);
      }
    },
    clear: () => void (isTTY && process.stderr.write("\r\x1b[K")),
  };
}
