import { Logger } from "@aws-lambda-powertools/logger";
import { Metrics } from "@aws-lambda-powertools/metrics";
import { DynamoDBClient } from "@aws-sdk/client-dynamodb";
import { EventBridgeClient } from "@aws-sdk/client-eventbridge";
import { S3Client } from "@aws-sdk/client-s3";
import { SQSClient } from "@aws-sdk/client-sqs";
import { S3_OPTIONS, type Services, type Settings } from "../services.ts";
import { type FunctionName, METRIC_NAMESPACE } from "../topology.ts";

/** The services of a deployed function. The Lambda runtime supplies the region and the role's credentials. */
export function lambdaServices(name: FunctionName): Services {
  if (!process.env.SHIPFOLD_SETTINGS) throw new Error("SHIPFOLD_SETTINGS is not set. The CDK stack sets it.");
  const settings: Settings = JSON.parse(process.env.SHIPFOLD_SETTINGS);
  const metrics = new Metrics({ namespace: METRIC_NAMESPACE, serviceName: `shipfold-${settings.environment}` });
  // The SDK sets no timeouts, and a silent connection would hold the function until its own.
  const options = { maxAttempts: 5, requestHandler: { connectionTimeout: 5_000, socketTimeout: 30_000 } };
  return {
    settings,
    dynamo: new DynamoDBClient(options),
    sqs: new SQSClient(options),
    s3: new S3Client({ ...options, ...S3_OPTIONS }),
    events: new EventBridgeClient(options),
    log: new Logger({ serviceName: `shipfold-${name}` }),
    count: (metric) => metrics.singleMetric().addMetric(metric, "Count", 1),
    now: Date.now,
  };
}
