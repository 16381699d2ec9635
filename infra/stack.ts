import { type App, CfnOutput, Stack, Tags, Validations } from "aws-cdk-lib";
import { AwsSolutionsChecks } from "cdk-nag";
import type { FunctionName } from "../functions/topology.ts";
import { Api } from "./api.ts";
import { Compute } from "./compute.ts";
import type { Environment } from "./environments.ts";
import { Messaging } from "./messaging.ts";
import { Monitoring } from "./monitoring.ts";
import { Storage } from "./storage.ts";

/** Adds one environment's stack to the app, and has cdk-nag check it at synthesis. */
export function addStack(app: App, environment: Environment, bundles: Record<FunctionName, string>): Stack {
  const { name, account, region, keepData } = environment;
  const stack = new Stack(app, `shipfold-${name}`, {
    description: `shipfold (${name}): shipment consolidation jobs`,
    env: { account, region },
    terminationProtection: keepData,
  });
  Tags.of(stack).add("shipfold:environment", name);
  Validations.of(app).addPlugins(new AwsSolutionsChecks(app));

  const storage = new Storage(stack, "Storage", environment);
  const messaging = new Messaging(stack, "Messaging", environment);
  const compute = new Compute(stack, "Compute", { environment, storage, messaging, bundles });
  const { http, clientPolicy } = new Api(stack, "Api", environment, compute.functions.api);
  const { topic } = new Monitoring(stack, "Monitoring", { environment, messaging, compute, http });

  const outputs = {
    Endpoint: http.apiEndpoint,
    ClientPolicyArn: clientPolicy?.managedPolicyArn,
    BusName: messaging.bus.eventBusName,
    AlarmTopicArn: topic.topicArn,
    RejectedEventsUrl: messaging.queues.rejectedEvents.queueUrl,
  };
  for (const [id, value] of Object.entries(outputs)) if (value) new CfnOutput(stack, id, { value });
  return stack;
}
