import { randomUUID } from "node:crypto";
import { PutObjectCommand } from "@aws-sdk/client-s3";
import { getSignedUrl } from "@aws-sdk/s3-request-presigner";
import { InputError, quote } from "../../lib/input/errors.ts";
import { validate } from "../../lib/input/validate.ts";
import { LIMITS } from "../../lib/limits.ts";
import { uploadField } from "../../lib/table/catalog-rows.ts";
import { deleteObjects, loadJson } from "../aws/objects.ts";
import { getItem, latestOf } from "../catalog/items.ts";
import type { Services } from "../services.ts";
import { PREFIXES } from "../topology.ts";
import { isCallersUpload, ownerOf, uploadIdFor } from "./callers.ts";
import { type UploadView, uploadRequestSchema } from "./contract.ts";
import { HttpError } from "./problems.ts";
import { bodyOf, type HttpEvent } from "./requests.ts";
import { isoTime, json, LINK_SECONDS, NO_CONTENT, type Reply } from "./responses.ts";

/** The size is signed into the link, which is how S3 comes to enforce the limit. */
export async function createUpload(services: Services, event: HttpEvent): Promise<Reply> {
  const { bytes } = validate(uploadRequestSchema, event.body ? bodyOf(event) : {}, "The body");
  const upload = services.settings.ownJobsOnly ? uploadIdFor(ownerOf(services, event)) : randomUUID();
  const command = new PutObjectCommand({
    Bucket: services.settings.bucket,
    Key: PREFIXES.uploads + upload,
    ContentLength: bytes,
  });
  const url = await getSignedUrl(services.s3, command, {
    expiresIn: LINK_SECONDS,
    signableHeaders: new Set(["content-length"]),
  });
  const view: UploadView = { upload, method: "PUT", url, expiresAt: isoTime(services.now() + 1000 * LINK_SECONDS) };
  return json(201, view);
}

/** One that has not arrived, or has gone already, is deleted too. */
export async function deleteUpload(services: Services, event: HttpEvent): Promise<Reply> {
  const id = event.pathParameters?.id ?? "";
  if (!uploadField.safeParse(id).success || !isCallersUpload(services, event, id))
    throw new HttpError(404, `There is no upload ${quote(id)}.`, "no-upload");
  await deleteObjects(services, [PREFIXES.uploads + id]);
  return NO_CONTENT;
}

export async function getItemPlan(services: Services, event: HttpEvent): Promise<Reply> {
  const { sku = event.queryStringParameters?.sku } = event.pathParameters ?? {};
  if (!sku) throw new InputError("sku is missing. Write /v1/items?sku=CODE.", "sku");
  const region = event.queryStringParameters?.region ?? "";
  const possible = Math.max(sku.length, region.length) <= LIMITS.keyCharacters;
  const item = possible ? await getItem(services, sku, region) : undefined;
  const latest = possible ? await latestOf(services, { sku, region }, item) : undefined;
  const name = `${quote(sku)} ${region ? `in ${quote(region)}` : "with no region"}`;
  const pending = latest ? ` Its version ${latest.version} has the status ${latest.status}.` : "";
  if (!item) throw new HttpError(404, `There is no plan for ${name}.${pending}`, "no-item", { latest });
  if (!item.result)
    throw new HttpError(404, `The item ${name} was removed at version ${item.version}.${pending}`, "item-removed", {
      latest,
    });
  const { version, kind, jobId } = item;
  return json(200, {
    sku,
    region,
    version,
    kind,
    jobId,
    updatedAt: isoTime(item.updatedAt),
    latest,
    stale: latest!.version > version,
    result: await loadJson(services, item.result),
  });
}
