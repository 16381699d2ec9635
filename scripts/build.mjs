// Plain JavaScript, because `prepare` may run on a Node that cannot strip types.
import { execSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { buildPage } from "./build-page.mjs";

rmSync("dist", { recursive: true, force: true });
execSync("tsc --project tsconfig.build.json", { stdio: "inherit" });
chmodSync("dist/cli/main.js", 0o755);

// The bundler is compiled only to be run here, since the package has no esbuild.
const { buildBundles } = await import("../dist/infra/bundles.js");
buildBundles("dist/bundles", process.cwd());
for (const extension of ["js", "d.ts"]) rmSync(`dist/infra/bundles.${extension}`);

await buildPage("dist/web");
