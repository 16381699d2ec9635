import { lambdaServices } from "../aws/lambda-services.ts";
import { createWorker } from "../handlers/worker.ts";

export const handler = createWorker(lambdaServices("worker"));
