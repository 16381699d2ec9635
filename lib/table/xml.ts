/** The little of XML that spreadsheets need. A tag may have any namespace prefix. */

/** Matches an element, with its attributes and its content. */
export const tags = (name: string) =>
  new RegExp(`<(?:\\w+:)?${name}(?=[\\s/>])([^<>]*?)(?:/>|>([^]*?)</(?:\\w+:)?${name}>)`, "g");

export const attribute = (text: string | undefined, name: string) =>
  new RegExp(`\\s${name}=(?:"([^"]*)"|'([^']*)')`)
    .exec(text ?? "")
    ?.slice(1)
    .join("");

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

export function unescaped(xml: string): string {
  if (!xml.includes("&") && !xml.includes("_x")) return xml;
  return xml.replace(
    /&(amp|lt|gt|quot|apos);|&#(x[\da-f]{1,5}|\d{1,6});|_(x[\da-f]{4})_/gi,
    (whole, name, code, wide) => (name ? (ENTITIES[name] ?? whole) : String.fromCodePoint(Number(`0${code ?? wide}`))),
  );
}
