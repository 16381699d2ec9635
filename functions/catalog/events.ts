/** The events that a catalog sends. Fields that shipfold does not know are ignored, since events gain fields over time. */

import * as z from "zod";
import { InputError, quote } from "../../lib/input/errors.ts";
import { choice, keyText, wholeNumber } from "../../lib/input/fields.ts";
import { closestName } from "../../lib/input/suggest.ts";
import { validate } from "../../lib/input/validate.ts";
import { ITEM_FIELDS, itemSchema } from "../../lib/item.ts";
import { type CheckedRequest, checkRequest, KINDS, type Kind } from "../../lib/jobs/registry.ts";
import { uploadField } from "../../lib/table/catalog-rows.ts";
import { referenceField } from "../http/contract.ts";
import { CATALOG_EVENT_TYPES, FORMAT_VERSION } from "../topology.ts";
import type { ItemVersion } from "./items.ts";

const formatVersion = z
  .literal(FORMAT_VERSION, { error: `This release reads format version ${FORMAT_VERSION}.` })
  .optional();
const itemVersion = {
  formatVersion,
  sku: keyText(1),
  region: keyText(0).nullish(),
  version: wholeNumber(0, Number.MAX_SAFE_INTEGER, "a number that rises with each change to the item"),
};
const anObject = { error: "Write a JSON object." };

export const DETAIL_SCHEMAS = {
  "Catalog Item Changed": z.looseObject(
    {
      ...itemVersion,
      // A catalog's own field of this name may be anything, and is then passed over as other fields are.
      reference: referenceField.catch(undefined),
      kind: choice(["cycle", "recommend", "regular", "premium-search", "evaluate", "simulate", "sweep"]).default(
        "cycle",
      ),
      item: z.looseObject((itemSchema([]) as unknown as z.ZodObject).shape, anObject),
    },
    anObject,
  ),
  "Catalog Item Removed": z.looseObject(itemVersion, anObject),
  "Catalog File Uploaded": z.looseObject(
    {
      formatVersion,
      upload: uploadField.optional(),
      uploads: z.array(uploadField).optional().describe("In place of upload, for a plan from several files."),
      reference: referenceField,
      kind: choice(["catalog", "lane", "plan"]).default("catalog"),
    },
    anObject,
  ),
};

const envelope = z.looseObject({ "detail-type": choice(CATALOG_EVENT_TYPES), detail: z.unknown() }, anObject);

/** A removal has no request, and a file has no item. */
export interface CatalogChange {
  item?: ItemVersion;
  request?: CheckedRequest;
  reference?: string | undefined;
}

/** The known fields, and near misses of absent ones, which the request's own check then reports. */
function relevant(detail: object, known: string[]): Record<string, unknown> {
  const absent = known.filter((name) => name.length > 4 && !(name in detail));
  return Object.fromEntries(
    Object.entries(detail).filter(([name]) => known.includes(name) || closestName(name, absent)),
  );
}

const requestFields = (kind: Kind) => Object.keys(KINDS[kind].schema.shape);

export function readChange(event: unknown): CatalogChange {
  const { "detail-type": type, detail } = validate(envelope, event, "The event");
  if (type === "Catalog File Uploaded") {
    const file = validate(DETAIL_SCHEMAS[type], detail, "detail");
    if (!file.upload && !(file.uploads && file.kind === "plan"))
      validate(z.object({ upload: uploadField }), {}, "detail");
    return { reference: file.reference, request: checkRequest(relevant(file, requestFields(file.kind))) };
  }
  const { sku, region, version } = validate(DETAIL_SCHEMAS["Catalog Item Removed"], detail, "detail");
  const misspelt = region === undefined && Object.keys(detail!).find((name) => closestName(name, ["region"]));
  if (misspelt) throw new InputError(`${quote(misspelt)} is not a known field. Did you mean region?`, "region");
  const item = { sku, region: region ?? "", version };
  if (type === "Catalog Item Removed") return { item };
  const change = validate(DETAIL_SCHEMAS[type], detail, "detail");
  return {
    item,
    reference: change.reference,
    request: checkRequest({
      ...relevant(change, requestFields(change.kind)),
      item: relevant(change.item, ITEM_FIELDS),
    }),
  };
}
