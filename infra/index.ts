/** `shipfold/cdk`. */
export type { JwtProps, ShipfoldProps, WebhookProps } from "./props.ts";
export { Shipfold } from "./shipfold.ts";
