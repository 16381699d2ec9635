import * as z from "zod";
import { type CatalogResult, mergeCatalog, tooManyRows } from "../catalog/merge.ts";
import { catalogColumns, itemOf, type ShardTally, solveChunk } from "../catalog/shard.ts";
import { SOLVERS } from "../catalog/solvers.ts";
import { InputError } from "../input/errors.ts";
import { choice, fields, refuse, wholeNumber } from "../input/fields.ts";
import { itemSchema } from "../item.ts";
import { LIMITS } from "../limits.ts";
import { fromUtf8, toUtf8 } from "../table/bytes.ts";
import { CatalogRows, checkOneSource, openCatalog, sourceFields } from "../table/catalog-rows.ts";
import { MOST_ROWS_A_CHUNK } from "../table/chunks.ts";
import type { Chunk, Layout } from "../table/rows.ts";
import type { Table } from "../table/table.ts";
import { grouped } from "../text/figures.ts";
import { type JobKind, shardCount, shardsField } from "./kind.ts";
import { recommendOptions } from "./recommend.ts";

export const rankFields = {
  defaults: itemSchema<never>([]).default({}),
  by: choice(["gain", "index"]).default("gain"),
  top: wholeNumber(0, LIMITS.topRows, "how many ranked rows the result holds").default(100),
  solver: choice(["cycle", "recommend"]).default("cycle"),
  ...recommendOptions,
};

const schema = fields({ kind: z.literal("catalog"), ...sourceFields, ...rankFields, shards: shardsField }).superRefine(
  (request, context) => {
    checkOneSource(request, context);
    for (const limit of ["lockerCapacity", "minServedShare", "adaptive"] as const) {
      if (request.solver === "recommend" || request[limit] === undefined || request[limit] === false) continue;
      refuse(
        context,
        limit,
        `${limit} applies to the recommend solver alone. Choose that solver, or use lane for a shared locker.`,
      );
    }
  },
);
type Request = z.output<typeof schema>;

const CHUNK_CHARACTERS = 3 << 20;

/** Splits by length, for rows that all cost the same. */
async function* evenChunks(table: Table, asked: number | undefined): AsyncGenerator<Chunk> {
  const size = Math.min(asked ? Math.ceil(table.size / asked) : CHUNK_CHARACTERS, 2 * CHUNK_CHARACTERS);
  let count = 0;
  // A table's size is an estimate, so chunks grow as the shards run out.
  for await (const chunk of table.chunks(() => size * 2 ** Math.max(0, Math.ceil((count - 950) / 5)))) {
    count++;
    yield chunk;
  }
}

/** Splits by the solver's estimate of each row. */
async function* costedChunks(table: Table, request: Request): AsyncGenerator<Chunk> {
  const { seconds } = SOLVERS[request.solver];
  const readerOf = (chunk: Chunk) => new CatalogRows(table.layout, chunk, catalogColumns(request));
  const costOf = (reader: CatalogRows) =>
    reader.problems.length > 0 ? LIMITS.shardSeconds / MOST_ROWS_A_CHUNK : seconds!(itemOf(reader.values), request);
  const most = 0.9 * LIMITS.shards * LIMITS.shardSeconds;
  let total = 0;
  for await (const chunk of table.chunks()) {
    for (const reader = readerOf(chunk); reader.next(); ) total += costOf(reader);
    if (total <= most) continue;
    throw new InputError(
      `solver is "${request.solver}", and these rows would take more than ${grouped(most)} seconds of compute. ` +
        "Rank with the cycle solver first, and ask for recommendations on the top of that ranking.",
      "solver",
    );
  }
  const share = total / Math.min(0.9 * LIMITS.shards, shardCount(total, request.shards));
  let [pending, spent]: [Chunk | undefined, number] = [undefined, 0];
  for await (const chunk of table.chunks()) {
    pending ??= { text: "", firstRow: chunk.firstRow };
    let start = 0;
    for (const reader = readerOf(chunk); reader.next(); ) {
      spent += costOf(reader);
      if (spent < share * (1 - 1e-9)) continue;
      yield { text: pending.text + chunk.text.slice(start, reader.rows.end), firstRow: pending.firstRow };
      [pending, spent, start] = [{ text: "", firstRow: reader.rows.row + 1 }, 0, reader.rows.end];
    }
    pending.text += chunk.text.slice(start);
  }
  if (pending?.text.trim()) yield pending;
}

export const catalog = {
  schema,

  async *plan(request, { file, warn }) {
    const table = await openCatalog(request, catalogColumns(request), file, warn);
    const { layout } = table;
    let count = 0;
    for await (const { text, firstRow } of SOLVERS[request.solver].seconds
      ? costedChunks(table, request)
      : evenChunks(table, request.shards)) {
      if (firstRow > LIMITS.catalogRows || ++count > LIMITS.shards) throw tooManyRows();
      yield { value: { layout, firstRow }, data: toUtf8(text) };
    }
    if (count === 0) throw new InputError("The table has a header but no rows.", "items");
  },

  run: (request, { value, data }) =>
    solveChunk(request, value.layout, { text: fromUtf8(data!), firstRow: value.firstRow }),
  merge: mergeCatalog,
  summary: ({ counts, totalGain }) => ({ ...counts, totalGain }),
} satisfies JobKind<Request, { layout: Layout; firstRow: number }, ShardTally, CatalogResult>;
