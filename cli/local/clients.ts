/** AWS clients for the local stack. Each has a loopback endpoint and dummy credentials, and reads no AWS settings. */
import { Logger } from "@aws-lambda-powertools/logger";
import { DynamoDBClient } from "@aws-sdk/client-dynamodb";
import { EventBridgeClient } from "@aws-sdk/client-eventbridge";
import { S3Client } from "@aws-sdk/client-s3";
import { SQSClient } from "@aws-sdk/client-sqs";
import { type Clients, S3_OPTIONS, type Services, type Settings } from "../../functions/services.ts";

export const LOCAL_REGION = "us-east-1";
export const LOCAL_CREDENTIALS = { accessKeyId: "local", secretAccessKey: "local" };
export const LOCAL_ACCOUNT = "000000000000";

/** Plain data, so that it can be handed to a thread. */
export interface LocalConfig {
  ports: { dynamo: number; fauxqs: number; events: number };
  settings: Settings;
  logLevel: "INFO" | "WARN" | "SILENT";
  /** How far the clock has been moved, in shared memory. */
  lead?: Float64Array;
}

/** Every option that the SDK would otherwise look for in the environment or in ~/.aws is set here. */
export function localClients(ports: LocalConfig["ports"], maxAttempts = 5): Clients {
  const at = (port: number) => ({
    endpoint: `http://127.0.0.1:${port}`,
    region: LOCAL_REGION,
    credentials: { ...LOCAL_CREDENTIALS },
    maxAttempts,
    retryMode: "standard",
    defaultsMode: "standard" as const,
    useFipsEndpoint: false,
    useDualstackEndpoint: false,
    authSchemePreference: ["sigv4"],
    userAgentAppId: "shipfold",
  });
  return {
    dynamo: new DynamoDBClient({ ...at(ports.dynamo), accountIdEndpointMode: "disabled" }),
    sqs: new SQSClient({ ...at(ports.fauxqs), useQueueUrlAsEndpoint: false }),
    s3: new S3Client({ ...at(ports.fauxqs), ...S3_OPTIONS, forcePathStyle: true, expectContinueHeader: false }),
    events: new EventBridgeClient(at(ports.events)),
  };
}

export function localServices(
  { ports, settings, logLevel, lead }: LocalConfig,
  clients = localClients(ports),
): Services {
  return {
    ...clients,
    settings,
    log: new Logger({ serviceName: "shipfold", logLevel }),
    count: () => {},
    now: () => Date.now() + (lead?.[0] ?? 0),
  };
}

export function destroyClients({ dynamo, sqs, s3, events }: Clients): void {
  for (const client of [dynamo, sqs, s3, events]) client.destroy();
}
