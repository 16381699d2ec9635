import { remembered } from "./memory.ts";

const RADIX_BITS = 11;

/**
 * The positions of `keys` by falling key, with ties in their first order. A radix sort on each key's high 32 bits does
 * nearly all of it, several times quicker than a comparison sort, which then settles the keys that share those bits.
 */
export function fallingOrder(keys: Float64Array): Int32Array {
  const count = keys.length;
  const word = new DataView(new ArrayBuffer(8));
  const ranks = new Int32Array(count);
  let [order, spare] = [new Int32Array(count), new Int32Array(count)];
  for (let at = 0; at < count; at++) {
    word.setFloat64(0, keys[at]! + 0);
    const high = word.getInt32(0);
    // As unsigned numbers, these rise as the key falls.
    ranks[at] = high < 0 ? high : high ^ 0x7fffffff;
    order[at] = at;
  }
  for (let shift = 0; shift < 32; shift += RADIX_BITS) {
    sortByDigit(ranks, shift, order, spare);
    [order, spare] = [spare, order];
  }
  for (let start = 0, end = 1, mixed = false; start < count; end++) {
    if (end < count && ranks[order[end]!] === ranks[order[start]!]) {
      mixed ||= keys[order[end]!]! > keys[order[end - 1]!]!;
      continue;
    }
    if (mixed) order.subarray(start, end).sort((a, b) => keys[b]! - keys[a]! || a - b);
    start = end;
    mixed = false;
  }
  return order;
}

function sortByDigit(ranks: Int32Array, shift: number, order: Int32Array, into: Int32Array): void {
  const mask = (1 << RADIX_BITS) - 1;
  const starts = new Int32Array(mask + 2);
  for (let at = 0; at < ranks.length; at++) starts[((ranks[at]! >>> shift) & mask) + 1]!++;
  for (let digit = 0; digit < mask; digit++) starts[digit + 1]! += starts[digit]!;
  for (let at = 0; at < ranks.length; at++) into[starts[(ranks[order[at]!]! >>> shift) & mask]!++] = order[at]!;
}

/** Where each group starts, and the last ends, once rows are arranged by `keys`, which run from 0 up to `groups`. */
export function groupStarts(keys: Int32Array, groups: number): Int32Array {
  const starts = new Int32Array(groups + 1);
  for (let at = 0; at < keys.length; at++) starts[keys[at]! + 1]!++;
  for (let group = 0; group < groups; group++) starts[group + 1]! += starts[group]!;
  return starts;
}

/** The positions arranged by group, each group's in their first order, and where the groups start. */
export function arrangedBy(keys: Int32Array, groups: number): { starts: Int32Array; positions: Int32Array } {
  const starts = groupStarts(keys, groups);
  const [next, positions] = [starts.slice(), new Int32Array(keys.length)];
  for (let at = 0; at < keys.length; at++) positions[next[keys[at]!]!++] = at;
  return { starts, positions };
}

export function groupsOf(keys: Int32Array, groups: number): (group: number) => Int32Array {
  const { starts, positions } = arrangedBy(keys, groups);
  return (group) => positions.subarray(starts[group], starts[group + 1]);
}

/** The rows that share each key, in their order. `Map.groupBy` needs Node 21. */
export function groupedBy<Row, Key>(rows: Iterable<Row>, keyOf: (row: Row) => Key): Map<Key, Row[]> {
  const groups = new Map<Key, Row[]>();
  for (const row of rows) remembered(groups, keyOf(row), () => []).push(row);
  return groups;
}
