/** Says that memory is short while there is still enough to say it with. */
import { freemem } from "node:os";
import { getHeapStatistics } from "node:v8";
import { shortOfMemory, type Watch } from "../lib/orders/room.ts";

/** Part of the heap's limit is kept for young objects. The program itself takes the rest of this. */
function heapRoom(): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const set = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  return (set ? Number(set) * 2 ** 20 : 0.9 * getHeapStatistics().heap_size_limit) - 24 * 2 ** 20;
}

const room = heapRoom();

export const needs: NonNullable<Watch["needs"]> = ({ heap, buffers }, forWhat) => {
  if (heap > 2 ** 20 && heap > room) {
    const megabytes = Math.ceil((1.5 * heap) / 2 ** 28) * 256;
    throw shortOfMemory(forWhat, `set NODE_OPTIONS=--max-old-space-size=${megabytes}`);
  }
  // Elsewhere the free figure leaves out what the system would reclaim or swap.
  if (buffers > 0 && process.platform === "linux" && buffers > (process.availableMemory?.() ?? freemem()))
    throw shortOfMemory(`${forWhat}, which take about ${Math.ceil(buffers / 2 ** 20)} MiB`);
};
