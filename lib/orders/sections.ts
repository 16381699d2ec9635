/** A sheet into which a second table was pasted, with its columns in another order. */
import { columnName } from "../table/header.ts";
import type { Chunk } from "../table/rows.ts";
import { cellsAt, type Table, wholeRowCursor } from "../table/table.ts";

/** The table below `row` of `chunk`, if that row is a header with most of the columns of the first. */
export function tableFrom(whole: Table, chunk: Chunk, row: number): Table | undefined {
  const { layout } = whole;
  const cursorAt = (some: Chunk) => {
    const rows = wholeRowCursor(layout)(some);
    while (rows.next()) if (rows.row === row) return rows;
    return undefined;
  };
  const [header, names] = [cellsAt(layout, cursorAt(chunk)!), layout.header.map(columnName)];
  const shared = header.filter((cell) => cell !== "" && names.includes(columnName(cell)));
  if (shared.length < Math.max(2, 0.6 * names.length)) return undefined;
  return {
    layout: { ...layout, header },
    size: whole.size,
    async *chunks(size) {
      let isBelow = false;
      for await (const some of whole.chunks(size)) {
        const end: number | undefined = isBelow ? undefined : cursorAt(some)?.end;
        if (isBelow) yield some;
        else if (end !== undefined && end < some.text.length) yield { text: some.text.slice(end), firstRow: row + 1 };
        isBelow ||= end !== undefined;
      }
    },
  };
}
