import type { Authorization, IEventBus } from "aws-cdk-lib/aws-events";
import type { ShopifyMapping } from "../functions/services.ts";
import type { WorkQueue } from "../functions/topology.ts";

export interface JwtProps {
  issuer: string;
  audience: string[];
  /** A token needs one of these for GET routes. Scopes keep out ID tokens, which have none. */
  readScopes: string[];
  /** And one of these for the other routes. */
  writeScopes: string[];
}

export interface WebhookProps {
  /** An https URL, to which each job's and locker's event is posted. */
  url: string;
  /** Left out, a key is made in Secrets Manager and sent in the header `x-shipfold-key`. */
  authorization?: Authorization;
}

export interface ShopifyProps extends ShopifyMapping {
  /** The partner bus to which Shopify delivers its webhooks, or its name. */
  bus: IEventBus | string;
}

export interface ShipfoldProps {
  /** Names the bus, the alarms and the dashboard, and is each event's `environment`. Left out, it comes from the construct's path. */
  name?: string;
  /** Keep the tables and the bucket when the stack is deleted, and turn on point-in-time recovery. The default is true. */
  keepData?: boolean;
  /** How long jobs and their files are kept. The default is 30. */
  retentionDays?: number;
  /** Calls a second, and the burst above that, for each route. */
  throttle?: { rate: number; burst: number };
  /** The most functions that each queue runs at once, from 2 to 1,000. None is reserved, which a new account may refuse. */
  concurrency?: Partial<Record<WorkQueue, number>>;
  /** The name of a bus to use for events in and out. Left out, the construct makes its own. */
  existingBus?: string;
  /** The `source` of catalog events. The default is "catalog". */
  catalogSource?: string;
  /** Authorise every route by JWT, in place of IAM. */
  jwt?: JwtProps;
  /** Subscribed to the alarm topic. */
  alarmEmails?: string[];
  /** Origins whose pages may call the API and use its links, such as https://plans.example.com. */
  allowedOrigins?: string[];
  webhook?: string | WebhookProps;
  /** Callers see only the jobs, uploads and lockers that they made. */
  ownJobsOnly?: boolean;
  /** The names of roles whose session names an identity provider sets. Each session is then a caller. */
  personalRoles?: string[];
  /** Turns Shopify's webhooks into running lockers' events. */
  shopify?: ShopifyProps;
}

/** The props with their defaults filled in. `isNamed` is false where resources are left to CloudFormation to name. */
export type Settled = Omit<ShipfoldProps, "concurrency"> &
  Required<Pick<ShipfoldProps, "name" | "keepData" | "retentionDays" | "throttle" | "catalogSource">> & {
    concurrency: Record<WorkQueue, number>;
    isNamed: boolean;
  };
