import { lambdaServices } from "../aws/lambda-services.ts";
import { createKeeper } from "../handlers/keeper.ts";

export const handler = createKeeper(lambdaServices("keeper"));
