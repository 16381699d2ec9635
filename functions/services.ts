import type { Logger } from "@aws-lambda-powertools/logger";
import type { DynamoDBClient } from "@aws-sdk/client-dynamodb";
import type { EventBridgeClient } from "@aws-sdk/client-eventbridge";
import type { S3Client } from "@aws-sdk/client-s3";
import type { SQSClient } from "@aws-sdk/client-sqs";
import type { Metric, QueueName, TableName } from "./topology.ts";

/** Where one environment's resources are. A Lambda function reads it from SHIPFOLD_SETTINGS, as JSON. */
export interface Settings {
  environment: string;
  tables: Record<TableName, string>;
  queues: Record<QueueName, string>;
  bucket: string;
  bus: string;
  retentionDays: number;
  /** The wait before a failed step's second attempt. Each later wait is four times as long. */
  retrySeconds: number;
  /** Callers see only their own jobs and uploads. */
  ownJobsOnly?: boolean | undefined;
  /** Roles whose sessions are each a caller. */
  personalRoles?: string[] | undefined;
  /** How many orders a locker keeps outside its archive, if not the usual number. */
  recentOrders?: number;
  shopify?: ShopifyMapping | undefined;
}

export interface ShopifyMapping {
  /** By each locker's id. An order goes to the first whose areas hold its address. */
  lockers: Record<
    string,
    {
      /** As `--area` takes them. */
      areas: string[];
      /** The id of Shopify's location for it, whose inventory levels are its counts. */
      location?: string | number | undefined;
      /** The shipping methods that are same-day. Left out, any that says so. */
      sameDayModes?: string[] | undefined;
    }
  >;
  /** The id of the warehouse's location. An item that it lacks is not loaded. */
  warehouse?: string | number | undefined;
}

export interface Clients {
  dynamo: DynamoDBClient;
  sqs: SQSClient;
  s3: S3Client;
  events: EventBridgeClient;
}

/** Everything that a handler needs from outside. */
export interface Services extends Clients {
  settings: Settings;
  log: Logger;
  count(metric: Metric): void;
  /** Milliseconds since 1970. */
  now(): number;
}

/** Without these the SDK signs the checksum of an empty body into presigned uploads, and S3 refuses the real one. */
export const S3_OPTIONS = {
  requestChecksumCalculation: "WHEN_REQUIRED",
  responseChecksumValidation: "WHEN_REQUIRED",
} as const;
