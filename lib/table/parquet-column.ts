/** Decodes a Parquet column a few rows at a time. The library's own reader decodes a whole row group at once. */

import type { ColumnMetaData, Compressors, DecodedArray, RowGroup, SchemaTree } from "hyparquet";
import { assembleNested } from "hyparquet/src/assemble.js";
import { readPage } from "hyparquet/src/column.js";
import { convert, DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import { readPlain } from "hyparquet/src/plain.js";
import { type ByteSource, viewOf } from "./bytes.ts";
import { BLOCK_BYTES, type Page, pagesOf, rangeOf } from "./parquet-pages.ts";
import { readRuns } from "./parquet-runs.ts";
import { cellOf, decimalOf, isUtc, scaleOf } from "./parquet-values.ts";
import type { Range } from "./ranges.ts";

type Decoder = Parameters<typeof convert>[1];

/** What is stored as one run of pages. A column of lists or records has a leaf for each field within it. */
interface Leaf {
  /** Its place among a row group's runs. */
  at: number;
  schemaPath: SchemaTree[];
}

/** Gives the next `count` rows' values. */
type Cursor = (count: number) => Promise<unknown[]>;

export interface Column {
  name: string;
  /** Its parts that are small enough to be fetched whole, with their neighbours. */
  shortRanges(group: RowGroup): Range[];
  cells(source: ByteSource, group: RowGroup): Cursor;
}

const VALUES_AT_ONCE = 1024;

export function columnsOf(schema: SchemaTree, compressors: Compressors): Column[] {
  let count = 0;
  const leavesOf = (schemaPath: SchemaTree[]): Leaf[] => {
    const { children } = schemaPath.at(-1)!;
    if (children.length === 0) return [{ at: count++, schemaPath }];
    return children.flatMap((child) => leavesOf([...schemaPath, child]));
  };
  return schema.children.map((field) => {
    const [leaves, inUtc] = [leavesOf([schema, field]), isUtc(field.element)];
    const runOf = (group: RowGroup, { at }: Leaf) => group.columns[at]!.meta_data!;
    return {
      name: String(field.element.name),
      shortRanges: (group) =>
        leaves.map((leaf) => rangeOf(runOf(group, leaf))).filter(([start, end]) => end - start <= BLOCK_BYTES),
      cells(source, group) {
        const cursors = leaves.map((leaf) =>
          cursorOver(valuesOf(source, runOf(group, leaf), leaf, compressors), Number(group.num_rows)),
        );
        return async (rows) => {
          const parts = await Promise.all(cursors.map((take) => take(rows)));
          const byPath = new Map(leaves.map(({ schemaPath }, at) => [schemaPath.at(-1)!.path.join("."), parts[at]!]));
          if (field.children.length > 0) assembleNested(byPath, field, DEFAULT_PARSERS);
          return byPath.get(field.element.name)!.map((value) => cellOf(value, inUtc));
        };
      },
    };
  });
}

function cursorOver(batches: AsyncGenerator<ArrayLike<unknown>>, rows: number): Cursor {
  let [batch, at, left]: [ArrayLike<unknown>, number, number] = [[], 0, rows];
  return async (count) => {
    const values: unknown[] = [];
    while (values.length < count) {
      if (at === batch.length) [batch, at] = [(await batches.next()).value, 0];
      if (!batch) throw new Error("rows are missing");
      while (at < batch.length && values.length < count) values.push(batch[at++]);
    }
    left -= count;
    if (left === 0 && (at < batch.length || !(await batches.next()).done)) throw new Error("a column has spare rows");
    return values;
  };
}

/** A leaf's values, one for each row. */
async function* valuesOf(source: ByteSource, run: ColumnMetaData, { schemaPath }: Leaf, compressors: Compressors) {
  const { element, path } = schemaPath.at(-1)!;
  const scale = scaleOf(element);
  // The library rounds decimals to doubles, and refuses a whole file for a column of intervals or BSON.
  const isRaw = scale !== undefined || element.converted_type === "INTERVAL" || element.converted_type === "BSON";
  const decoder: Decoder = {
    pathInSchema: path,
    type: run.type,
    element: isRaw ? { ...element, converted_type: undefined, logical_type: undefined } : element,
    schemaPath,
    codec: run.codec,
    parsers: DEFAULT_PARSERS,
    compressors,
    utf8: !isRaw,
  };
  const decimalsIn = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(decimalsIn) : value === null ? null : decimalOf(value as bigint, scale!);
  const finished = (values: ArrayLike<unknown>) => (scale === undefined ? values : Array.from(values, decimalsIn));
  const isList = schemaPath.slice(1).some((node) => node.element.repetition_type === "REPEATED");

  let dictionary: DecodedArray | undefined;
  // A list can go on in the next page.
  let lastList: unknown[] = [];
  for await (const page of pagesOf(source, run)) {
    const whole = () =>
      readPage({ view: viewOf(page.packed), offset: 0 }, page.header, decoder, dictionary, lastList, 0).data!;
    const encoding = encodingOf(page);
    if (page.count === 0) continue;
    if (page.header.type === "DICTIONARY_PAGE") dictionary = convert(whole(), decoder);
    else if (isList) {
      const lists = whole() as unknown[];
      lastList = lists.splice(-1);
      if (lists.length > 0) yield finished(lists);
    } else if (path.length === 1 && run.type !== "BOOLEAN" && /^PLAIN$|_DICTIONARY$/.test(encoding)) {
      for (const values of flatValues(page, decoder, dictionary)) yield finished(values);
    } else {
      yield finished(whole());
      lastList = [];
    }
  }
  if (lastList.length > 0) yield finished(lastList);
}

const encodingOf = ({ header }: Page) => (header.data_page_header ?? header.data_page_header_v2)?.encoding ?? "";

/** A flat column's page: the runs that mark which rows have a value, and the values. Version 2 packs only the values. */
function unpack({ header, packed }: Page, { element, codec, compressors }: Decoder): [Uint8Array, Uint8Array] {
  const newer = header.data_page_header_v2;
  if (newer) {
    const end = newer.repetition_levels_byte_length + newer.definition_levels_byte_length;
    const [values, size] = [packed.subarray(end), header.uncompressed_page_size - end];
    return [
      packed.subarray(newer.repetition_levels_byte_length, end),
      newer.is_compressed === false || size === 0 ? values : decompressPage(values, size, codec, compressors),
    ];
  }
  const bytes = decompressPage(packed, header.uncompressed_page_size, codec, compressors);
  const end = element.repetition_type === "REQUIRED" ? 0 : 4 + viewOf(bytes).getUint32(0, true);
  return [bytes.subarray(4, end), bytes.subarray(end)];
}

/** The commonest kinds of page, in batches: DuckDB puts millions of values in one. */
function* flatValues(page: Page, decoder: Decoder, dictionary: DecodedArray | undefined) {
  const [{ count }, { element, type }, [levels, bytes]] = [page, decoder, unpack(page, decoder)];
  const reader = { view: viewOf(bytes), offset: 0 };
  const isPresent = new Uint8Array(count).fill(1);
  if (element.repetition_type !== "REQUIRED") readRuns(levels, 1, isPresent);
  const presentIn = (marks: Uint8Array) => marks.reduce((sum, mark) => sum + mark, 0);

  let take = (some: number): ArrayLike<unknown> => convert(readPlain(reader, type, some, element.type_length), decoder);
  if (encodingOf(page) !== "PLAIN") {
    const codes = new Uint32Array(presentIn(isPresent));
    if (codes.length > 0) readRuns(bytes.subarray(1), reader.view.getUint8(0), codes);
    let next = 0;
    take = (some) => Array.from({ length: some }, () => dictionary![codes[next++]!]);
  }
  for (let from = 0; from < count; from += VALUES_AT_ONCE) {
    const marks = isPresent.subarray(from, from + VALUES_AT_ONCE);
    const values = take(presentIn(marks));
    let at = 0;
    yield values.length === marks.length ? values : Array.from(marks, (mark) => (mark ? values[at++] : null));
  }
}
