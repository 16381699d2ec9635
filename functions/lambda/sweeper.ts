import { lambdaServices } from "../aws/lambda-services.ts";
import { createSweeper } from "../handlers/sweeper.ts";

export const handler = createSweeper(lambdaServices("sweeper"));
