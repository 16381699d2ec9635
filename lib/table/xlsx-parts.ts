/** The parts of an Office file, which find each other by relations and not by fixed names. */

import { LIMITS } from "../limits.ts";
import type { ByteSource } from "./bytes.ts";
import { attribute, tags, unescaped } from "./xml.ts";
import { entryText, type ZipEntry } from "./zip.ts";

export interface Relation {
  id: string | undefined;
  /** The last word of its type, such as `worksheet`. Strict files differ only in what comes before. */
  kind: string;
  path: string;
}

/** Parts are named without regard to case, and with or without percent signs for spaces and other letters. */
function keyOf(path: string): string {
  try {
    return decodeURIComponent(path).toLowerCase();
  } catch {
    return path.toLowerCase();
  }
}

const folderOf = (path: string) => path.slice(0, path.lastIndexOf("/") + 1);

export function resolved(target: string, from: string): string {
  const steps: string[] = [];
  for (const step of (/^[/\\]/.test(target) ? target : folderOf(from) + target).split(/[/\\]/)) {
    if (step === "..") steps.pop();
    else if (step !== "" && step !== ".") steps.push(step);
  }
  return steps.join("/");
}

export function partsOf(source: ByteSource, entries: Map<string, ZipEntry>) {
  // Of two entries for one part, the later was appended to replace the earlier.
  const byKey = new Map([...entries.values()].map((entry) => [keyOf(entry.path), entry]));
  const entryAt = (path: string) => byKey.get(keyOf(path));

  async function textAt(path: string): Promise<string> {
    let text = "";
    const entry = entryAt(path);
    if (entry) for await (const piece of entryText(source, entry, LIMITS.xlsxStringBytes / 4)) text += piece;
    return text;
  }

  /** The file's own relations are those of the path "". */
  async function relationsOf(path: string): Promise<Relation[]> {
    const folder = folderOf(path);
    const xml = await textAt(`${folder}_rels/${path.slice(folder.length)}.rels`);
    return Array.from(xml.matchAll(tags("Relationship")), ([, text]) => ({
      id: attribute(text, "Id"),
      kind: attribute(text, "Type")?.split("/").at(-1) ?? "",
      path: resolved(unescaped(attribute(text, "Target") ?? ""), path),
    }));
  }
  return { entryAt, textAt, relationsOf };
}
