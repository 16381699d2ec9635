/** The fields of a `plan` or `manifest` request that may name their content, in place of holding it. */
export const REFERABLE_FIELDS = [
  "plan",
  "current",
  "stock",
  "available",
  "openOrders",
  "items",
  "regions",
  "tariff",
  "areas",
  "stockOuts",
] as const;
export type ReferableField = (typeof REFERABLE_FIELDS)[number];

export type WithReferences<Request> = {
  [Field in keyof Request]:
    | Request[Field]
    | (Field extends ReferableField ? { upload: string } | { job: string } : never);
};
