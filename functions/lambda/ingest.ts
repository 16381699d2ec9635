import { lambdaServices } from "../aws/lambda-services.ts";
import { createIngest } from "../handlers/ingest.ts";

export const handler = createIngest(lambdaServices("ingest"));
