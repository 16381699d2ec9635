import { Duration, RemovalPolicy, Validations } from "aws-cdk-lib";
import { AttributeType, BillingMode, ProjectionType, Table } from "aws-cdk-lib/aws-dynamodb";
import { BlockPublicAccess, Bucket, BucketEncryption, HttpMethods } from "aws-cdk-lib/aws-s3";
import { Construct } from "constructs";
import { CORS, PREFIXES, TABLES, type TableName, type TableShape } from "../functions/topology.ts";
import type { Settled } from "./props.ts";

const UPLOAD_DAYS = 2;
const REJECTED_DAYS = 15;

const keyOf = ([partition, sort]: TableShape["key"]) => ({
  partitionKey: { name: partition, type: AttributeType.STRING },
  sortKey: { name: sort, type: AttributeType.STRING },
});

/** The tables and the bucket. Renaming or moving any of them would replace it, and a test pins their logical ids. */
export class Storage extends Construct {
  readonly tables: Record<TableName, Table>;
  readonly bucket: Bucket;

  constructor(scope: Construct, id: string, { keepData, retentionDays, allowedOrigins }: Settled) {
    super(scope, id);
    const removalPolicy = keepData ? RemovalPolicy.RETAIN : RemovalPolicy.DESTROY;

    const table = (name: string, shape: TableShape) => {
      const made = new Table(this, name, {
        ...keyOf(shape.key),
        billingMode: BillingMode.PAY_PER_REQUEST,
        timeToLiveAttribute: shape.expiry,
        pointInTimeRecoverySpecification: { pointInTimeRecoveryEnabled: keepData },
        deletionProtection: keepData,
        removalPolicy,
      });
      for (const [indexName, { key, include }] of Object.entries(shape.indexes)) {
        const projection =
          include.length > 0
            ? { projectionType: ProjectionType.INCLUDE, nonKeyAttributes: include }
            : { projectionType: ProjectionType.KEYS_ONLY };
        made.addGlobalSecondaryIndex({ indexName, ...keyOf(key), ...projection });
      }
      if (!keepData)
        Validations.of(made).acknowledge({ id: "AwsSolutions-DDB3", reason: "This environment's data is disposable." });
      return made;
    };
    this.tables = {
      jobs: table("Jobs", TABLES.jobs),
      items: table("Items", TABLES.items),
      lockers: table("Lockers", TABLES.lockers),
    };

    const expiring = (prefix: string, days: number) => ({ prefix, expiration: Duration.days(days) });
    this.bucket = new Bucket(this, "Files", {
      blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
      encryption: BucketEncryption.S3_MANAGED,
      enforceSSL: true,
      removalPolicy,
      autoDeleteObjects: !keepData,
      cors: allowedOrigins?.length
        ? [
            {
              allowedOrigins,
              allowedMethods: [HttpMethods.GET, HttpMethods.PUT],
              allowedHeaders: ["content-type"],
              maxAge: CORS.maxAgeSeconds,
            },
          ]
        : undefined,
      lifecycleRules: [
        // A day longer than the job, so that a job which can be read never lacks its files.
        expiring(PREFIXES.jobs, retentionDays + 1),
        expiring(PREFIXES.uploads, UPLOAD_DAYS),
        expiring(PREFIXES.rejected, REJECTED_DAYS),
        expiring(PREFIXES.replies, 1),
        { abortIncompleteMultipartUploadAfter: Duration.days(1) },
      ],
    });
    Validations.of(this.bucket).acknowledge({
      id: "AwsSolutions-S1",
      reason: "Objects are reached only by the functions and by links that the API signs, and API calls are logged.",
    });
  }
}
