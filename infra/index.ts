/** `shipfold/cdk`. */
export type { JwtProps, ShipfoldProps, ShopifyProps, WebhookProps } from "./props.ts";
export { Shipfold } from "./shipfold.ts";
