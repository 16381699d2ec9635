import { lambdaServices } from "../aws/lambda-services.ts";
import { createPlanner } from "../handlers/planner.ts";

export const handler = createPlanner(lambdaServices("planner"));
