// Bundles web/ into static files that refer to one another by relative paths alone.
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

export async function buildPage(folder) {
  rmSync(folder, { recursive: true, force: true });
  const { metafile } = await build({
    entryPoints: {
      page: "web/main.tsx",
      style: "web/style.css",
      reader: "web/work/reader.ts",
      solver: "web/work/solver.ts",
    },
    outdir: folder,
    bundle: true,
    splitting: true,
    format: "esm",
    target: "es2023",
    minify: true,
    metafile: true,
    legalComments: "none",
    alias: { linkedom: "./web/own-document.ts" },
  });
  copyFileSync("web/index.html", join(folder, "index.html"));
  copyFileSync("samples/baskets.csv", join(folder, "baskets.csv"));
  writeFileSync(join(folder, "licences.txt"), licencesOf(metafile));
}

function licencesOf({ outputs }) {
  const bundled = Object.values(outputs).flatMap(({ inputs }) => Object.keys(inputs));
  const packages = new Set(bundled.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const noticeOf = (folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((one) => /^licen[cs]e/i.test(one));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
  };
  return [".", ...[...packages].sort()].map(noticeOf).join("\n\n");
}
