import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** A path inside the package, whether the command runs from its source or from dist. */
export function packageFile(name: string): string {
  const root = existsSync(new URL("../package.json", import.meta.url)) ? "../" : "../../";
  return fileURLToPath(new URL(root + name, import.meta.url));
}
