// Plain JavaScript, because `prepare` may run on a Node that cannot strip types.
import { execSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";

rmSync("dist", { recursive: true, force: true });
execSync("tsc --project tsconfig.build.json", { stdio: "inherit" });
chmodSync("dist/cli/main.js", 0o755);
