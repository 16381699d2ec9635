/** A request's large fields may be given as `{ "upload": ID }`, and its plans as `{ "job": ID }` too. */
import { InputError, inFile, quote } from "../../lib/input/errors.ts";
import { validate } from "../../lib/input/validate.ts";
import { LIMITS } from "../../lib/limits.ts";
import { readAreas } from "../../lib/orders/area-fields.ts";
import { readItemRules, readRegionRules, readTariff } from "../../lib/settings/rule-files.ts";
import { readStock, readSupply } from "../../lib/settings/stock-files.ts";
import { readStockOuts } from "../../lib/settings/stock-outs.ts";
import type { ByteSource } from "../../lib/table/bytes.ts";
import { parseJson, parsePlan } from "../../lib/table/decode.ts";
import { grouped } from "../../lib/text/figures.ts";
import { loadJson, noUpload, openUpload } from "../aws/objects.ts";
import { JobStore } from "../jobs/store.ts";
import type { Services } from "../services.ts";
import { isCallers, isCallersUpload } from "./callers.ts";
import { referenceSchema } from "./contract.ts";
import { REFERABLE_FIELDS, type ReferableField } from "./referable.ts";
import type { HttpEvent } from "./requests.ts";

const readPlan = async (file: ByteSource) => parsePlan(await file.read(0, file.size), "It");

const READERS: Record<ReferableField, (file: ByteSource) => Promise<unknown>> = {
  plan: readPlan,
  current: readPlan,
  stock: readStock,
  available: readSupply,
  openOrders: async (file) => (await import("../../lib/planning/open-orders.ts")).readOpenOrders(file, { warn() {} }),
  items: readItemRules,
  regions: readRegionRules,
  tariff: readTariff,
  areas: readAreas,
  stockOuts: readStockOuts,
};

export function openOwnUpload(services: Services, event: HttpEvent, upload: string): Promise<ByteSource> {
  if (!isCallersUpload(services, event, upload)) throw noUpload(upload);
  return openUpload(services, upload);
}

async function contentOf(
  services: Services,
  event: HttpEvent,
  field: ReferableField,
  given: unknown,
): Promise<unknown> {
  const { upload, job: id } = validate(referenceSchema, given, field);
  if (!upload) {
    const job = READERS[field] === readPlan ? await new JobStore(services).get(id!) : undefined;
    if (job?.kind === "plan" && job.result && isCallers(services, event, job.owner))
      return loadJson(services, job.result);
    throw new InputError(
      `${field} names the job ${quote(id)}. Only plan and current may, and it must be a plan that has succeeded.`,
      field,
    );
  }
  const file = await openOwnUpload(services, event, upload);
  if (file.size > LIMITS.referenceBytes)
    throw new InputError(
      `${field} is an upload of more than ${grouped(LIMITS.referenceBytes)} bytes. Split it by region.`,
      field,
    );
  const isList = (await file.read(0, 1))[0] === "[".charCodeAt(0);
  return inFile(field, isList ? file.read(0, file.size).then((bytes) => parseJson(bytes, "It")) : READERS[field](file));
}

/** The request with each reference replaced by what it names. */
export async function withReferences<Request>(
  services: Services,
  event: HttpEvent,
  request: Request,
): Promise<Request> {
  const { kind = "plan", ...fields } = Object(request);
  let whole = request;
  for (const field of kind === "plan" || kind === "manifest" ? REFERABLE_FIELDS : []) {
    const given = Object(fields[field]);
    if ("upload" in given || "job" in given)
      whole = { ...whole, [field]: await contentOf(services, event, field, given) };
  }
  return whole;
}
