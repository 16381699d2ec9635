// Plain JavaScript, because `prepare` may run on a Node that cannot strip types.
import { execSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { buildPage } from "./build-page.mjs";

rmSync("dist", { recursive: true, force: true });
execSync("tsc --project tsconfig.build.json", { stdio: "inherit" });

// The command and each of its threads would otherwise load some 300 files. Threads are found by name beside any chunk.
await build({
  entryPoints: ["cli/main.ts", "cli/shard-thread.ts", "cli/local/handler-thread.ts"],
  entryNames: "[name]",
  outdir: "dist/cli",
  bundle: true,
  splitting: true,
  packages: "external",
  format: "esm",
  platform: "node",
  target: "node22",
});
chmodSync("dist/cli/main.js", 0o755);

// The bundler is compiled only to be run here, since the package has no esbuild.
const { buildBundles } = await import("../dist/infra/bundles.js");
buildBundles("dist/bundles", process.cwd());
for (const extension of ["js", "d.ts"]) rmSync(`dist/infra/bundles.${extension}`);

await buildPage("dist/web");
