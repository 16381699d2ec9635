/** Tables that were laid out for the eye: lists ruled with bars, as SAP's and databases' are, and columns aligned by spaces. */
import { rewrittenLines } from "./chunks.ts";
import { columnName, findHeader, HEADER_DEPTH } from "./header.ts";

const isRule = (line: string) => /^[-=+|:_ ]+$/.test(line) && /[-=_]{3}/.test(line);
/** A count of rows, or SAP's totals. */
const isFooter = (line: string) =>
  /^\s*(\(\d+ rows?( affected)?\)|\d+ rows? (selected|in set).*|\[\d+ rows x \d+ columns\]|Completion time: .*)\s*$|^\s*\|\s*\*+\s*\|/.test(
    line,
  );

export interface Printed {
  /** The header's place among the lines. */
  at: number;
  score: number;
  header: string[];
  /** Undefined for a line that is no row. */
  cellsOf(line: string): string[] | undefined;
}

/** Where the cells start, from the places that are blank in every line. A stretch with no heading joins its nearer neighbour. */
function startsIn(header: string, rows: string[], known: ReadonlySet<string>): number[] {
  const filled = new Uint8Array(Math.max(header.length, ...rows.map((row) => row.length)));
  for (const line of [header, ...rows]) for (let at = 0; at < line.length; at++) if (line[at] !== " ") filled[at] = 1;
  const spans = Array.from(filled.join("").matchAll(/1+/g), (match) => ({
    start: match.index,
    end: match.index + match[0].length,
  }));
  const titleOf = (first: number, last = first) => header.slice(spans[first]!.start, spans[last]!.end).trim();
  const gapAfter = (at: number) => (spans[at] && spans[at + 1] ? spans[at + 1]!.start - spans[at]!.end : Infinity);
  const isBare = (at: number) => rows.every((row) => row.slice(spans[at]!.start, spans[at]!.end).trim() === "");
  const joins = (at: number) =>
    (titleOf(at + 1) === "" && gapAfter(at) <= gapAfter(at + 1)) ||
    (titleOf(at) === "" && gapAfter(at) < gapAfter(at - 1) && (at > 0 || gapAfter(at) === 1)) ||
    (gapAfter(at) === 1 &&
      !/ {2}/.test(titleOf(at, at + 1)) &&
      (isBare(at) || isBare(at + 1) || known.has(columnName(titleOf(at, at + 1)))));
  return spans.filter((_, at) => at === 0 || !joins(at - 1)).map(({ start }) => start);
}

/** A line with text across a boundary is given one cell too many, so that it is reported and not misread. */
function cutAt(starts: number[], line: string): string[] {
  const cells = starts.map((start, at) => line.slice(at === 0 ? 0 : start, starts[at + 1]).trim());
  return starts.slice(1).some((start) => /\S\S/.test(line.slice(start - 1, start + 1)))
    ? [...cells, "out of line"]
    : cells;
}

export function printedTable(head: string, known: ReadonlySet<string>): Printed | undefined {
  const lines = head.split("\n", 2000).map((line) => line.slice(0, 4000));
  if (lines.length > 1 && head.length > 100_000) lines.pop();
  const top = lines.slice(0, HEADER_DEPTH);
  const withoutExtras = (at: number, split: (line: string) => string[]): Printed => {
    const header = split(lines[at]!);
    const titles = new Set(lines.slice(0, at + 1).map((line) => line.trim()));
    const cellsOf = (line: string) =>
      line.trim() === "" || isRule(line) || isFooter(line) || titles.has(line.trim()) ? undefined : split(line);
    return { at, header, score: findHeader([header], known).score, cellsOf };
  };

  const headerBy = (split: (line: string) => string[]) => findHeader(top.map(split), known);
  const ruled = headerBy((line) => line.split("|"));
  const beside = [lines[ruled.at - 1], lines[ruled.at + 1]];
  if (ruled.score > 1 && beside.some((line) => isRule(line ?? ""))) {
    const framed = lines[ruled.at]!.trimStart().startsWith("|");
    const bars = Array.from(lines[ruled.at]!.matchAll(/\|/g), (match) => match.index);
    return withoutExtras(ruled.at, (line) => {
      // A cell may itself hold a bar, so where the line's bars stand as the header's do, only those count.
      const cells = bars.every((bar) => line[bar] === "|")
        ? [-1, ...bars].map((bar, at) => line.slice(bar + 1, bars[at]))
        : line.split("|");
      return (framed ? cells.slice(1, cells.at(-1)!.trim() === "" ? -1 : undefined) : cells).map((cell) => cell.trim());
    });
  }

  const [wide, narrow] = [/ {2,}/, / +/].map((gap) => headerBy((line) => line.trim().split(gap)));
  const { at, score } = wide!.score >= narrow!.score ? wide! : narrow!;
  if (score < 2) return undefined;
  const dashes = isRule(lines[at + 1] ?? "")
    ? Array.from(lines[at + 1]!.matchAll(/[-=_]+/g), (match) => match.index)
    : [];
  const rows = lines.slice(at + 1).filter((line) => line.trim() !== "" && !isRule(line) && !isFooter(line));
  const starts = dashes.length > 1 ? dashes : startsIn(lines[at]!, rows, known);
  const aligned = withoutExtras(at, (line) => cutAt(starts, line));
  const spaced = withoutExtras(at, (line) => line.trim().split(wide!.score >= narrow!.score ? / {2,}/ : / +/));
  const isEven = rows.every((row) => spaced.cellsOf(row)?.length === spaced.header.length);
  return isEven && spaced.score > aligned.score ? spaced : aligned;
}

/** The rows as lines of the `cells` format. */
export function printedLines(pieces: AsyncIterable<string>, { at, cellsOf }: Printed): AsyncGenerator<string> {
  let row = 0;
  return rewrittenLines(pieces, (line) => {
    const cells = ++row > at + 1 && cellsOf(line);
    return cells ? `${JSON.stringify([row, ...cells.map((cell) => (cell === "NULL" ? "" : cell))])}\n` : "";
  });
}
