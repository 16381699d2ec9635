import { lambdaServices } from "../aws/lambda-services.ts";
import { createShopify } from "../handlers/shopify.ts";

export const handler = createShopify(lambdaServices("shopify"));
