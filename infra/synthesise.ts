import { readFileSync } from "node:fs";
import { App } from "aws-cdk-lib";
import type { FunctionName } from "../functions/topology.ts";
import type { Environment } from "./environments.ts";
import { addStack } from "./stack.ts";

/** One environment's template, with cdk.json's context but without the CDK command, which looks for an account. */
export function synthesise(
  environment: Environment,
  bundles: Record<FunctionName, string>,
  outdir: string,
  warn: (message: string) => void = console.warn,
) {
  const { context } = JSON.parse(readFileSync(new URL("../cdk.json", import.meta.url), "utf8"));
  const app = new App({ context, outdir, analyticsReporting: false });
  const { artifactId } = addStack(app, environment, bundles);
  const { template, messages } = app.synth().getStackArtifact(artifactId);
  for (const { level, entry } of messages) if (level === "warning") warn(`warning: ${entry.data}`);
  return template;
}
