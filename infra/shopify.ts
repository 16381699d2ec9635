import { EventBus, Rule } from "aws-cdk-lib/aws-events";
import { LambdaFunction } from "aws-cdk-lib/aws-events-targets";
import type { IFunction } from "aws-cdk-lib/aws-lambda";
import type { Construct } from "constructs";
import { SHOPIFY_EVENT_TYPE } from "../functions/topology.ts";
import type { ShopifyProps } from "./props.ts";

/** There is no dead-letter queue, since a webhook holds a customer's details. */
export function addShopifyRule(scope: Construct, { bus }: ShopifyProps, handler: IFunction): void {
  new Rule(scope, "ShopifyRule", {
    eventBus: typeof bus === "string" ? EventBus.fromEventBusName(scope, "ShopifyBus", bus) : bus,
    eventPattern: { detailType: [SHOPIFY_EVENT_TYPE] },
    targets: [new LambdaFunction(handler)],
  });
}
