/**
 * Sorted runs of text lines, and their merge. Each shard writes runs; the merge holds only a window of each, so its
 * memory does not grow with the catalog.
 *
 * A record is: key (f64), weight (f64), row (u32), length (u32), then that many bytes of UTF-8.
 */

import { fallingOrder } from "../numeric/order.ts";
import { ByteWriter } from "../table/byte-writer.ts";
import { type ByteSource, fromUtf8, joinBytes } from "../table/bytes.ts";

const HEADER = 24;
/** The windows of all runs together, counting the blocks requested ahead. */
const MERGE_BYTES = 96 << 20;
/** Tied rows leave one run after another. Such a run, and the few after it, are read in blocks this large, within a budget. */
const LONG_BLOCK = 4 << 20;
const RUNS_AHEAD = 4;
const LONG_BLOCKS_HELD = 12;

/** Collects records in row order. A record's text is whatever is written between `begin` and `end`. */
export class RunWriter extends ByteWriter {
  private starts: number[] = [];

  clear(): this {
    this.size = 0;
    this.starts = [];
    return this;
  }

  /** Returns where the text starts. */
  begin(): number {
    this.reserve(HEADER);
    this.starts.push(this.size);
    this.size += HEADER;
    return this.size;
  }

  end(key: number, weight: number, row: number): void {
    const start = this.starts[this.starts.length - 1]!;
    this.view.setFloat64(start, key, true);
    this.view.setFloat64(start + 8, weight, true);
    this.view.setUint32(start + 16, row, true);
    this.view.setUint32(start + 20, this.size - start - HEADER, true);
  }

  add(key: number, row: number, text: string): void {
    this.begin();
    this.raw(text);
    this.end(key, 0, row);
  }

  /** Appends the records to `run` by falling key. Ties keep their order. */
  sortInto(run: ByteWriter): void {
    const { starts, view } = this;
    const keys = new Float64Array(starts.length);
    for (let at = 0; at < keys.length; at++) keys[at] = view.getFloat64(starts[at]!, true);
    const order = fallingOrder(keys);
    for (let at = 0; at < order.length; at++) {
      const start = starts[order[at]!]!;
      run.copy(view, start, start + HEADER + view.getUint32(start + 20, true));
    }
  }
}

const NOTHING = new Uint8Array(0);

/** The current record's text lies in `view`, from `start` to `end`. */
export class RunReader {
  key = 0;
  weight = 0;
  row = 0;
  view: DataView = new DataView(NOTHING.buffer);
  start = 0;
  end = 0;
  private window: Uint8Array = NOTHING;
  /** The part of the last block that is not yet in the window. */
  private ahead: Uint8Array = NOTHING;
  private readonly source: ByteSource;
  private readonly blockSize: number;
  private readonly budget: { longBlocks: number };
  private readonly requests: { bytes: Promise<Uint8Array>; isLong: boolean }[] = [];
  private requested = 0;
  private holdsLong = false;

  constructor(source: ByteSource, blockSize: number, budget: { longBlocks: number }) {
    [this.source, this.blockSize, this.budget] = [source, blockSize, budget];
  }

  /** Asks for a long block, unless one is on its way or too many are held. */
  readAhead(): void {
    if (this.budget.longBlocks > 0 && !this.requests.some(({ isLong }) => isLong)) this.request(true);
  }

  private request(isLong: boolean): void {
    const [start, end] = [
      this.requested,
      Math.min(this.source.size, this.requested + (isLong ? LONG_BLOCK : this.blockSize)),
    ];
    if (start === end) return;
    const bytes = this.source.read(start, end);
    // The failure surfaces where the block is awaited. A merge that stops early never awaits it.
    bytes.catch(() => {});
    this.requests.push({ bytes, isLong });
    this.requested = end;
    if (isLong) this.budget.longBlocks--;
  }

  /** Each block is asked for while the one before it is in use. */
  private async nextBlock(): Promise<Uint8Array> {
    if (this.holdsLong) this.budget.longBlocks++;
    if (this.requests.length === 0) this.request(false);
    const next = this.requests.shift();
    this.holdsLong = next?.isLong === true;
    const bytes = (await next?.bytes) ?? NOTHING;
    if (this.requests.length === 0) this.request(false);
    return bytes;
  }

  text(): string {
    return textIn(this.view, this.start, this.end);
  }

  /** Moves on if the next record is whole in the window. */
  step(): boolean {
    if (this.lacking() > 0) return false;
    const { view, end: at } = this;
    this.key = view.getFloat64(at, true);
    this.weight = view.getFloat64(at + 8, true);
    this.row = view.getUint32(at + 16, true);
    this.start = at + HEADER;
    this.end = this.start + view.getUint32(at + 20, true);
    return true;
  }

  /** Reads on until there is a next record; false at the end of the run. Only a record that spans two blocks is copied. */
  async refill(): Promise<boolean> {
    do {
      if (this.ahead.length === 0) this.ahead = await this.nextBlock();
      if (this.ahead.length === 0) {
        this.window = NOTHING;
        this.view = new DataView(NOTHING.buffer);
        return false;
      }
      const [begun, lacking] = [this.window.subarray(this.end), this.lacking()];
      this.window = begun.length > 0 ? joinBytes([begun, this.ahead.subarray(0, lacking)]) : this.ahead;
      this.ahead = begun.length > 0 ? this.ahead.subarray(lacking) : NOTHING;
      this.view = new DataView(this.window.buffer, this.window.byteOffset, this.window.length);
      this.end = 0;
    } while (!this.step());
    return true;
  }

  /** Whether `refill` will need another block. */
  get isSpent(): boolean {
    return this.ahead.length === 0;
  }

  private lacking(): number {
    const headerEnd = this.end + HEADER;
    const { length } = this.window;
    return headerEnd - length + (headerEnd > length ? 0 : this.view.getUint32(this.end + 20, true));
  }
}

export function textIn(view: DataView, start: number, end: number): string {
  return fromUtf8(new Uint8Array(view.buffer, view.byteOffset + start, end - start));
}

/** Visits all records by falling key, then rising row. It yields now and then, so that the caller can pass on output. */
export async function* mergeRuns(runs: ByteSource[], visit: (record: RunReader) => void): AsyncGenerator<void> {
  const blockSize = Math.min(1 << 20, Math.floor(MERGE_BYTES / 2 / runs.length));
  const budget = { longBlocks: blockSize < 1 << 20 ? LONG_BLOCKS_HELD : 0 };
  const readers = runs.map((run) => new RunReader(run, blockSize, budget));
  const live = await Promise.all(readers.map((reader) => reader.refill()));
  const before = (a: RunReader, b: RunReader) => a.key > b.key || (a.key === b.key && a.row < b.row);
  const heap = readers.filter((_, index) => live[index]).sort((a, b) => (before(a, b) ? -1 : 1));

  let streak = 0;
  for (let visited = 1; heap.length > 0; visited++) {
    const top = heap[0]!;
    let moved = top;
    visit(top);
    streak += top.end - top.start;
    if (!top.step()) {
      const first = top.isSpent && streak > blockSize / 4 ? readers.indexOf(top) : readers.length;
      for (const reader of readers.slice(first, first + 1 + RUNS_AHEAD)) reader.readAhead();
      if (!(await top.refill())) moved = heap.pop()!;
    }
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && before(heap[child + 1]!, heap[child]!)) child++;
      if (!before(heap[child]!, moved)) break;
      heap[at] = heap[child]!;
    }
    if (heap.length > 0) heap[at] = moved;
    if (heap[0] !== top) streak = 0;
    if (visited % 8192 === 0) yield;
  }
  yield;
}
