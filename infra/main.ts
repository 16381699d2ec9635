import { App } from "aws-cdk-lib";
import { buildBundles } from "./bundles.ts";
import { environmentNamed } from "./environments.ts";
import { addStack } from "./stack.ts";

const app = new App();
addStack(app, environmentNamed(app.node.tryGetContext("env")), buildBundles());
