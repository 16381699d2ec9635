import { Duration, Names, RemovalPolicy, Stack, Validations } from "aws-cdk-lib";
import { Rule, Schedule } from "aws-cdk-lib/aws-events";
import { LambdaFunction } from "aws-cdk-lib/aws-events-targets";
import { Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { Architecture, Code, Function as Lambda, Runtime } from "aws-cdk-lib/aws-lambda";
import { LogGroup, RetentionDays } from "aws-cdk-lib/aws-logs";
import type { CfnBucket } from "aws-cdk-lib/aws-s3";
import { Construct } from "constructs";
import type { Settings } from "../functions/services.ts";
import { FUNCTIONS, type FunctionName, QUEUES, SWEEP_MINUTES } from "../functions/topology.ts";
import { capitalised, type Messaging, WORK_QUEUES } from "./messaging.ts";
import { foldersOf, statementsFor } from "./permissions.ts";
import type { Settled } from "./props.ts";
import type { Storage } from "./storage.ts";

export interface ComputeProps {
  environment: Settled;
  storage: Storage;
  messaging: Messaging;
  bundles: Record<FunctionName, string>;
}

export function logGroup(scope: Construct, id: string, { keepData }: Settled, logGroupName?: string): LogGroup {
  return new LogGroup(scope, id, {
    logGroupName,
    retention: keepData ? RetentionDays.THREE_MONTHS : RetentionDays.TWO_WEEKS,
    removalPolicy: keepData ? RemovalPolicy.RETAIN : RemovalPolicy.DESTROY,
  });
}

/** A function's environment holds 4 KB, so the one that has Shopify's mapping is told only of its two queues. */
function settingsOf(name: FunctionName, { environment, storage, messaging }: ComputeProps): Partial<Settings> {
  if (name === "shopify") {
    const [{ bus: _, ...shopify }, { catalogEvents, rejectedEvents }] = [environment.shopify!, messaging.queues];
    const queues = { catalogEvents: catalogEvents.queueUrl, rejectedEvents: rejectedEvents.queueUrl };
    return { environment: environment.name, queues: queues as Settings["queues"], shopify };
  }
  const tables = Object.entries(storage.tables).map(([key, table]) => [key, table.tableName]);
  const urls = Object.entries(messaging.queues).map(([key, queue]) => [key, queue.queueUrl]);
  return {
    environment: environment.name,
    tables: Object.fromEntries(tables),
    queues: Object.fromEntries(urls),
    bucket: storage.bucket.bucketName,
    bus: messaging.bus.eventBusName,
    retentionDays: environment.retentionDays,
    retrySeconds: 5,
    ownJobsOnly: environment.ownJobsOnly,
    personalRoles: environment.personalRoles,
  };
}

/** The functions, each with a role and a log group of its own, and what triggers them. */
export class Compute extends Construct {
  readonly functions = {} as Record<FunctionName, Lambda>;

  constructor(scope: Construct, id: string, props: ComputeProps) {
    super(scope, id);
    Validations.of(this).acknowledge({
      id: "AwsSolutions-L1",
      reason: "The runtime is the Node 24 that the tests run on. It moves when the dev dependency does.",
    });
    for (const name of Object.keys(FUNCTIONS) as FunctionName[])
      if (name !== "shopify" || props.environment.shopify) this.functions[name] = this.addFunction(name, props);
    for (const queue of WORK_QUEUES) {
      const { consumer, batchSize } = QUEUES[queue];
      const maxConcurrency = props.environment.concurrency[queue];
      const { node, queueArn: eventSourceArn } = props.messaging.queues[queue];
      // As `SqsEventSource` names it. That would also grant an action which Lambda's poller does not use.
      this.functions[consumer].addEventSourceMapping(`SqsEventSource:${Names.nodeUniqueId(node)}`, {
        eventSourceArn,
        batchSize,
        maxConcurrency,
        reportBatchItemFailures: true,
      });
    }
    new Rule(this, "SweepSchedule", {
      schedule: Schedule.rate(Duration.minutes(SWEEP_MINUTES)),
      targets: [new LambdaFunction(this.functions.sweeper)],
    });
  }

  private addFunction(name: FunctionName, props: ComputeProps): Lambda {
    const { storage, messaging } = props;
    const id = capitalised(name);
    const logs = logGroup(this, `${id}Logs`, props.environment);
    const role = new Role(this, `${id}Role`, { assumedBy: new ServicePrincipal("lambda.amazonaws.com") });
    logs.grantWrite(role);
    for (const statement of statementsFor(name, storage, messaging)) role.addToPolicy(statement);
    const bucket = Stack.of(this).getLogicalId(storage.bucket.node.defaultChild as CfnBucket);
    for (const folder of foldersOf(name)) {
      const reason = "Objects get new names at run time, so access is by folder.";
      Validations.of(role).acknowledge({ id: `AwsSolutions-IAM5[Resource::<${bucket}.Arn>/${folder}*]`, reason });
    }
    return new Lambda(this, id, {
      description: `shipfold ${props.environment.name}: ${name}`,
      runtime: Runtime.NODEJS_24_X,
      architecture: Architecture.ARM_64,
      handler: "index.handler",
      code: Code.fromAsset(props.bundles[name]),
      memorySize: FUNCTIONS[name].memoryMb,
      timeout: Duration.seconds(FUNCTIONS[name].timeoutSeconds),
      environment: { SHIPFOLD_SETTINGS: Stack.of(this).toJsonString(settingsOf(name, props)) },
      logGroup: logs,
      role,
    });
  }
}
