import { InputError } from "../input/errors.ts";
import { LIMITS } from "../limits.ts";
import { grouped } from "../text/figures.ts";
import { CsvScanner } from "./csv-scanner.ts";
import type { Chunk, Layout } from "./rows.ts";

/** A short row can grow a hundredfold into its list of faults, so length alone does not bound a worker's memory. */
export const MOST_ROWS_A_CHUNK = 100_000;

/**
 * Cuts text into chunks of whole rows, each just past `size()` characters, after dropping `skipRows` rows.
 * The cuts depend on the text alone, not on how it arrives.
 */
export async function* chunksOf(
  pieces: AsyncIterable<string> | Iterable<string>,
  layout: Layout,
  skipRows: number,
  size: () => number,
): AsyncGenerator<Chunk> {
  let held = "";
  let firstRow = 1;
  function* drain(atEnd: boolean): Generator<Chunk> {
    while (held.length > (atEnd ? 0 : size())) {
      const skipping = firstRow <= skipRows;
      const { end, rows, settled } = measure(held, layout, skipping ? 1 : size(), firstRow, skipping);
      if (!atEnd && (end >= held.length || (!settled && held.length < end + LIMITS.rowCharacters + 2))) return;
      if (!skipping) yield { text: held.slice(0, end), firstRow };
      held = held.slice(end);
      firstRow += rows;
    }
  }
  for await (const piece of pieces) {
    held += piece;
    yield* drain(false);
  }
  yield* drain(true);
}

/** The rows that start within the first `size` characters. They are not `settled` if more text could close a quote. */
function measure(text: string, layout: Layout, size: number, firstRow: number, isAbove: boolean) {
  let scanner: CsvScanner | undefined;
  let nextQuote = layout.format === "csv" ? text.indexOf('"') : -1;
  let end = 0;
  let rows = 0;
  let settled = true;
  for (; end < size && end < text.length && rows < MOST_ROWS_A_CHUNK; rows++) {
    const start = end;
    end = text.indexOf("\n", start) + 1 || text.length;
    if (nextQuote >= 0 && nextQuote < end) {
      scanner ??= new CsvScanner(text, layout.delimiter, isAbove ? Infinity : layout.header.length);
      scanner.end = start;
      scanner.scan();
      end = scanner.end;
      settled &&= !scanner.unclosedQuote;
      nextQuote = text.indexOf('"', end);
    }
    if (end - start > LIMITS.rowCharacters) {
      throw new InputError(
        `Row ${firstRow + rows} is longer than ${grouped(LIMITS.rowCharacters)} characters. Check that the file is a table.`,
      );
    }
  }
  return { end, rows, settled };
}

/** The text again, each piece ending where `cutOf` says, or 0 for nowhere. The last piece is what is left. */
export async function* recut(pieces: AsyncIterable<string>, cutOf: (text: string) => number, endless: () => Error) {
  let held = "";
  for await (const piece of pieces) {
    held += piece;
    const cut = cutOf(held);
    if (cut > 0) yield held.slice(0, cut);
    held = held.slice(cut);
    if (held.length > 16 * LIMITS.rowCharacters) throw endless();
  }
  yield held;
}

/** Each line as `rewrite` makes it. One that is too long for a row is passed on in parts. */
export async function* rewrittenLines(pieces: AsyncIterable<string>, rewrite: (line: string) => string) {
  let held = "";
  for await (const piece of pieces) {
    const lines = (held + piece).split("\n");
    held = lines.at(-1)!.length > LIMITS.rowCharacters ? "" : lines.pop()!;
    yield lines.map(rewrite).join("");
  }
  if (held !== "") yield rewrite(held);
}
