import { printable } from "../lib/report/description.ts";

export type OnProgress = (done: number, total: number) => void;

const WIDTH = 30;

export function warn(message: string): void {
  process.stderr.write(`${process.stderr.isTTY ? "\r\x1b[K" : ""}warning: ${printable(message)}\n`);
}

/** A bar on stderr. Off a terminal it prints a line at each quarter of a job, and only when `always` is set. */
export function progressBar(always: boolean): { update: OnProgress; reading: OnProgress; clear(): void } {
  const { isTTY } = process.stderr;
  let [shown, drawn] = [-1, ""];
  const barOf = (share: number) => `[${"#".repeat(Math.round(WIDTH * Math.min(1, share))).padEnd(WIDTH, "-")}]`;
  const draw = (line: string) => {
    if (line !== drawn) process.stderr.write(`\r\x1b[K${line}`);
    drawn = line;
  };
  return {
    update(done, total) {
      const share = total > 0 ? done / total : 0;
      const line = `${barOf(share)} ${total > 0 ? `${Math.floor(100 * share)}% done` : "planning"}`;
      if (isTTY) draw(line);
      else if (always && total > 1 && Math.floor(4 * share) > shown) {
        shown = Math.floor(4 * share);
        process.stderr.write(`${line}\n`);
      }
    },
    reading: (lines, expected) => void (isTTY && draw(`${barOf(lines / expected)} reading orders`)),
    clear: () => void (isTTY && process.stderr.write("\r\x1b[K")),
  };
}
