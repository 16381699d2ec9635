import { readFileSync } from "node:fs";
import { App } from "aws-cdk-lib";
import type { FunctionName } from "../functions/topology.ts";
import type { Environment } from "./environments.ts";
import { addStack } from "./stack.ts";

/** One environment's template, with cdk.json's context but without the CDK command, which looks for an account. */
export function synthesise(environment: Environment, bundles: Record<FunctionName, string>, outdir: string) {
  const { context } = JSON.parse(readFileSync(new URL("../cdk.json", import.meta.url), "utf8"));
  const app = new App({ context, outdir, analyticsReporting: false });
  const { artifactId } = addStack(app, environment, bundles);
  return app.synth().getStackArtifact(artifactId).template;
}
