import { lambdaServices } from "../aws/lambda-services.ts";
import { createApi } from "../handlers/api.ts";

export const handler = createApi(lambdaServices("api"));
