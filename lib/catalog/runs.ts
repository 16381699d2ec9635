/**
 * Sorted runs of text lines, and their merge. Each shard writes runs; the merge holds only a window of each, so its
 * memory does not grow with the catalog.
 *
 * A record is: key (f64), weight (f64), row (u32), length (u32), then that many bytes of UTF-8.
 */
import { type ByteSource, blocksOf, joinBytes, toUtf8 } from "../table/bytes.ts";

const HEADER = 24;
/** The windows of all runs together, counting the blocks requested ahead. */
const MERGE_BYTES = 96 << 20;

/** Collects records in row order, and sorts them by falling key. Ties keep their order. */
export class RunWriter {
  private readonly keys: number[] = [];
  private readonly weights: number[] = [];
  private readonly rows: number[] = [];
  private readonly ends: number[] = [];
  private readonly blocks: Uint8Array[] = [];
  private pending: string[] = [];
  private size = 0;

  add(key: number, weight: number, row: number, line: string): void {
    this.keys.push(key);
    this.weights.push(weight);
    this.rows.push(row);
    if (this.pending.push(line) === 512) this.encode();
  }

  /** Lines are encoded in batches, while they are young enough for the garbage collector to drop them for free. */
  private encode(): void {
    const text = this.pending.join("");
    const bytes = toUtf8(text);
    const ascii = bytes.length === text.length;
    for (const line of this.pending) {
      this.size += ascii ? line.length : toUtf8(line).length;
      this.ends.push(this.size);
    }
    this.blocks.push(bytes);
    this.pending = [];
  }

  finish(): Uint8Array {
    this.encode();
    const { keys, ends } = this;
    const text = joinBytes(this.blocks);
    const run = new Uint8Array(text.length + HEADER * keys.length);
    const view = new DataView(run.buffer);
    let at = 0;
    for (const index of keys
      .map((_, i) => i)
      .sort((a, b) => (keys[a]! > keys[b]! ? -1 : keys[a]! < keys[b]! ? 1 : 0))) {
      const line = text.subarray(index === 0 ? 0 : ends[index - 1]!, ends[index]!);
      view.setFloat64(at, keys[index]!, true);
      view.setFloat64(at + 8, this.weights[index]!, true);
      view.setUint32(at + 16, this.rows[index]!, true);
      view.setUint32(at + 20, line.length, true);
      run.set(line, at + HEADER);
      at += HEADER + line.length;
    }
    return run;
  }
}

export class RunReader {
  key = 0;
  weight = 0;
  row = 0;
  private window: Uint8Array = new Uint8Array(0);
  private view: DataView = new DataView(this.window.buffer);
  private start = 0;
  private end = 0;
  private readonly blocks: AsyncGenerator<Uint8Array>;

  constructor(source: ByteSource, blockSize: number) {
    this.blocks = blocksOf(source, blockSize);
  }

  line(): Uint8Array {
    return this.window.subarray(this.start, this.end);
  }

  /** Moves on if the next record is whole in the window. */
  step(): boolean {
    const { view, end: at } = this;
    if (at + HEADER > view.byteLength) return false;
    const end = at + HEADER + view.getUint32(at + 20, true);
    if (end > view.byteLength) return false;
    this.key = view.getFloat64(at, true);
    this.weight = view.getFloat64(at + 8, true);
    this.row = view.getUint32(at + 16, true);
    this.start = at + HEADER;
    this.end = end;
    return true;
  }

  /** Reads on until there is a next record; false at the end of the run. */
  async refill(): Promise<boolean> {
    do {
      const { done, value } = await this.blocks.next();
      if (done) return false;
      this.window = joinBytes([this.window.subarray(this.end), value]);
      this.view = new DataView(this.window.buffer);
      this.end = 0;
    } while (!this.step());
    return true;
  }
}

/** Visits all records by falling key, then rising row. It yields now and then, so that the caller can pass on output. */
export async function* mergeRuns(runs: ByteSource[], visit: (record: RunReader) => void): AsyncGenerator<void> {
  const blockSize = Math.min(1 << 19, Math.floor(MERGE_BYTES / 2 / runs.length));
  const readers = runs.map((run) => new RunReader(run, blockSize));
  const live = await Promise.all(readers.map((reader) => reader.refill()));
  const before = (a: RunReader, b: RunReader) => a.key > b.key || (a.key === b.key && a.row < b.row);
  const heap = readers.filter((_, index) => live[index]).sort((a, b) => (before(a, b) ? -1 : 1));

  for (let visited = 1; heap.length > 0; visited++) {
    let moved = heap[0]!;
    visit(moved);
    if (!moved.step() && !(await moved.refill())) moved = heap.pop()!;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && before(heap[child + 1]!, heap[child]!)) child++;
      if (!before(heap[child]!, moved)) break;
      heap[at] = heap[child]!;
    }
    if (heap.length > 0) heap[at] = moved;
    if (visited % 8192 === 0) yield;
  }
  yield;
}
