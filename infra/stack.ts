import { type App, CfnOutput, Stack, Tags, Validations } from "aws-cdk-lib";
import { AwsSolutionsChecks } from "cdk-nag";
import type { FunctionName } from "../functions/topology.ts";
import type { Environment } from "./environments.ts";
import { OWN, type OwnProps, Shipfold } from "./shipfold.ts";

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

  const { jwt } = environment;
  const scopes = jwt?.scopes ?? [];
  const props: OwnProps = {
    ...environment,
    jwt: jwt && { readScopes: scopes, writeScopes: scopes, ...jwt },
    [OWN]: { bundles },
  };
  // CDK leaves the id "Default" out of logical ids, so the resources have the ids that they would directly in the stack.
  const shipfold = new Shipfold(stack, "Default", props);

  const outputs = {
    Endpoint: shipfold.endpoint,
    ClientPolicyArn: shipfold.clientPolicy?.managedPolicyArn,
    BusName: shipfold.bus.eventBusName,
    AlarmTopicArn: shipfold.alarmTopic.topicArn,
    RejectedEventsUrl: shipfold.rejectedEvents.queueUrl,
    WebhookKeyArn: shipfold.webhookKey?.secretArn,
  };
  for (const [id, value] of Object.entries(outputs)) if (value) new CfnOutput(stack, id, { value });
  return stack;
}
