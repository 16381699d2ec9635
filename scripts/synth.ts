/** Synthesises every environment offline. The template validator and cdk-nag both fail it on a finding. */
import { buildBundles } from "../infra/bundles.ts";
import { ENVIRONMENTS } from "../infra/environments.ts";
import { synthesise } from "../infra/synthesise.ts";

const bundles = buildBundles();
for (const environment of Object.values(ENVIRONMENTS)) {
  const outdir = `cdk.out/${environment.name}`;
  const { Resources } = synthesise(environment, bundles, outdir);
  console.log(`${outdir}: ${Object.keys(Resources).length} resources`);
}
