/** The rows of HTML tables, as a browser shows them. End tags are optional, and exporters leave them out. */

const HIDDEN = /<!--[\s\S]*?-->|<(script|style)\b[\s\S]*?<\/\1\s*>/gi;
const ROW = /<tr(?:\s[^<>]*)?>([\s\S]*?)(?=<\/?tr[\s>]|<\/table|$)/gi;
const CELL = /<t[dh](\s[^<>]*)?>([\s\S]*?)(?=<\/?t[dh][\s>]|$)/gi;
const [COLUMN_SPAN, ROW_SPAN] = [/\scolspan=["']?(\d{1,3})/i, /\srowspan=["']?(\d{1,5})/i];

/** The names of U+00A0 to U+00FF, in order. */
const LATIN_1 =
  "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml";
const ENTITIES = new Map([
  ...LATIN_1.split(" ").map((name, at) => [name, String.fromCharCode(0xa0 + at)] as const),
  ...Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", euro: "€", trade: "™", hellip: "…" }),
  ...Object.entries({ ndash: "–", mdash: "—", lsquo: "‘", rsquo: "’", ldquo: "“", rdquo: "”" }),
]);

function textOf(attributes: string, html: string): string {
  const text = html
    .replace(/<\/?(br|p|div|li)\b[^<>]*>/gi, " ")
    .replace(/<\/?[a-z][^<>]*>/gi, "")
    .replace(/&(?:#(x[\da-f]{1,5}|\d{1,6})|(\w+));/gi, (whole, code, name) =>
      code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES.get(name) ?? whole),
    )
    .replace(/\s+/g, " ")
    .trim();
  // Excel writes what the cell showed, and beside it the value, of a number too long for its column.
  const stored = /^#+$|\dE\+\d/.test(text) ? /\sx:num=["']?([^\s"']+)/.exec(attributes)?.[1] : undefined;
  return stored ?? text.replace(/^="([^"]*)"$/, "$1");
}

/** Reads one piece of whole rows after another. A cell that spans rows, as an order's number does, is in each. */
export function htmlRows(): (html: string) => string[][] {
  const above: { text: string; rowsLeft: number }[] = [];
  return (html) =>
    Array.from(html.replace(HIDDEN, "").matchAll(ROW), ([, body]) => {
      const cells: string[] = [];
      above.forEach((cell, column) => {
        if (cell.rowsLeft-- > 0) cells[column] = cell.text;
      });
      let column = 0;
      for (const [, attributes = "", content] of body!.matchAll(CELL)) {
        while (cells[column] !== undefined) column++;
        const [columns, rows] = [COLUMN_SPAN, ROW_SPAN].map((span) => Number(span.exec(attributes)?.[1]) || 1);
        for (let at = 0; at < columns!; at++, column++) {
          cells[column] = at === 0 ? textOf(attributes, content!) : "";
          if (rows! > 1) above[column] = { text: cells[column]!, rowsLeft: rows! - 1 };
        }
      }
      return cells;
    });
}
