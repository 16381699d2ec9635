/** Many small parts of a file, fetched in few requests and before they are needed. */

import { total } from "../numeric/total.ts";
import type { ByteSource } from "./bytes.ts";

export type Range = [start: number, end: number];

/** S3 sends several times this many bytes while it starts on another request. */
const GAP_BYTES = 1 << 18;
const BATCH_BYTES = 4 << 20;
const BATCH_READS = 16;

function joined(ranges: Range[]): Range[] {
  const spans: Range[] = [];
  for (const [start, end] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const last = spans.at(-1);
    if (last && start <= last[1] + GAP_BYTES) last[1] = Math.max(last[1], end);
    else spans.push([start, end]);
  }
  return spans;
}

/** The same file, with `ranges` in memory. */
async function preloaded(source: ByteSource, ranges: Range[]): Promise<ByteSource> {
  const spans = await Promise.all(
    joined(ranges).map(async ([from, to]) => ({ from, to, bytes: await source.read(from, to) })),
  );
  return {
    size: source.size,
    async read(start, end) {
      const span = spans.find(({ from, to }) => from <= start && end <= to);
      return span ? span.bytes.subarray(start - span.from, end - span.from) : source.read(start, end);
    },
  };
}

/** Each step with a source that has its ranges in memory. A batch of steps is requested while the one before is in use. */
export async function* readAhead<Step>(
  source: ByteSource,
  steps: Step[],
  rangesOf: (step: Step) => Range[],
): AsyncGenerator<[Step, ByteSource]> {
  let taken = 0;
  const request = () => {
    const first = taken;
    let spans: Range[] = [];
    while (taken < steps.length && spans.length < BATCH_READS && total(spans, ([from, to]) => to - from) < BATCH_BYTES)
      spans = joined([...spans, ...rangesOf(steps[taken++]!)]);
    const loaded = preloaded(source, spans);
    // The failure surfaces where the batch is awaited. A reader that stops early never awaits it.
    loaded.catch(() => {});
    return { batch: steps.slice(first, taken), loaded };
  };
  for (let next = request(); next.batch.length > 0; ) {
    const [batch, loaded] = [next.batch, await next.loaded];
    next = request();
    for (const step of batch) yield [step, loaded];
  }
}

/** A read this small is of a header or a trailer, and others like it usually follow close behind. */
const BUFFERED = { small: 4096, ahead: 1 << 20, kept: 4, largest: 8 << 20 };

/** For a source whose every read is a slow call. It keeps its last few reads, and reads on past a small one. */
export function buffered(source: ByteSource): ByteSource {
  let spans: { from: number; to: number; bytes: Promise<Uint8Array> }[] = [];
  return {
    size: source.size,
    async read(start, end) {
      if (end <= start || end - start > BUFFERED.largest) return source.read(start, end);
      const to = end - start <= BUFFERED.small ? Math.min(source.size, start + BUFFERED.ahead) : end;
      const span = spans.find((one) => one.from <= start && end <= one.to) ?? {
        from: start,
        to,
        bytes: source.read(start, to),
      };
      spans = [span, ...spans.filter((one) => one !== span)].slice(0, BUFFERED.kept);
      // A copy, since a reader may change or hand on what it is given.
      return (await span.bytes).slice(start - span.from, end - span.from);
    },
  };
}
