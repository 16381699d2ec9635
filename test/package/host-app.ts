/** Another team's CDK app. It is type-checked and run against the installed package. */
import { App, Stack, Validations } from "aws-cdk-lib";
import { AccountRootPrincipal, Role } from "aws-cdk-lib/aws-iam";
import { Queue } from "aws-cdk-lib/aws-sqs";
import { AwsSolutionsChecks } from "cdk-nag";
import { Shipfold } from "shipfold/cdk";

const app = new App({
  outdir: "cdk.out",
  analyticsReporting: false,
  context: { "@aws-cdk/core:validateAgainstDefaultRules": true, "@aws-cdk/aws-iam:minimizePolicies": true },
});
const stack = new Stack(app, "Host");
const own = new Queue(stack, "Own", { enforceSSL: true });
Validations.of(own).acknowledge({ id: "AwsSolutions-SQS3", reason: "It only stands for the host's resources." });
const first = new Shipfold(stack, "First");
const second = new Shipfold(stack, "Second", {
  shopify: { bus: "partner", lockers: { leeds: { areas: ["Leeds"] } } },
  keepData: false,
  allowedOrigins: ["https://plans.example.com"],
  webhook: { url: "https://hooks.example.com/done" },
  ownJobsOnly: true,
});
const caller = new Role(stack, "Caller", { assumedBy: new AccountRootPrincipal() });
first.grantSubmit(caller);
second.grantRead(caller);
Validations.of(app).addPlugins(new AwsSolutionsChecks(app));

console.log(JSON.stringify(app.synth().getStackByName("Host").template));
