import { lambdaServices } from "../aws/lambda-services.ts";
import { createAggregator } from "../handlers/aggregator.ts";

export const handler = createAggregator(lambdaServices("aggregator"));
