/** S3 objects. Each is written once, under a new name, so that a repeated step cannot disturb a reader. */
import { randomUUID } from "node:crypto";
import {
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  DeleteObjectsCommand,
  GetObjectCommand,
  HeadObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  UploadPartCommand,
} from "@aws-sdk/client-s3";
import { InputError } from "../../lib/input/errors.ts";
import { type ByteSource, fromUtf8, joinBytes, toUtf8 } from "../../lib/table/bytes.ts";
import { buffered } from "../../lib/table/ranges.ts";
import type { Services } from "../services.ts";
import { PREFIXES } from "../topology.ts";

/** `s3:<bytes>:<key>`. */
export type ObjectRef = `s3:${number}:${string}`;
/** JSON text, or a reference to an object that holds it. */
export type Stored = string;

const PART_BYTES = 8 << 20;

export const isRef = (stored: Stored): stored is ObjectRef => stored.startsWith("s3:");

export function locate(ref: ObjectRef): { size: number; key: string } {
  const [, size, ...key] = ref.split(":");
  return { size: Number(size), key: key.join(":") };
}

export const jobFolder = (jobId: string) => `${PREFIXES.jobs}${jobId}/`;

export async function putBytes({ s3, settings }: Services, folder: string, bytes: Uint8Array): Promise<ObjectRef> {
  const Key = folder + randomUUID();
  await s3.send(new PutObjectCommand({ Bucket: settings.bucket, Key, Body: bytes }));
  return `s3:${bytes.length}:${Key}`;
}

/** Uploads in parts, one in flight while the next is made. The bucket's lifecycle rule clears what a failure leaves. */
export async function putStream(
  services: Services,
  folder: string,
  content: AsyncIterable<Uint8Array>,
): Promise<ObjectRef> {
  const { s3 } = services;
  const object = { Bucket: services.settings.bucket, Key: folder + randomUUID() };
  const Parts: { PartNumber: number; ETag: string | undefined }[] = [];
  let UploadId: string | undefined;
  let sending: Promise<void> | undefined;
  let [held, heldBytes, size]: [Uint8Array[], number, number] = [[], 0, 0];
  const sendPart = async (Body: Uint8Array) => {
    UploadId ??= (await s3.send(new CreateMultipartUploadCommand(object))).UploadId;
    const PartNumber = Parts.length + 1;
    const { ETag } = await s3.send(new UploadPartCommand({ ...object, UploadId, PartNumber, Body }));
    Parts.push({ PartNumber, ETag });
  };
  for await (const block of content) {
    held.push(block);
    heldBytes += block.length;
    size += block.length;
    if (heldBytes < PART_BYTES) continue;
    await sending;
    sending = sendPart(joinBytes(held));
    // The failure surfaces at the next await.
    sending.catch(() => {});
    [held, heldBytes] = [[], 0];
  }
  if (!sending) return putBytes(services, folder, joinBytes(held));
  await sending;
  if (heldBytes > 0) await sendPart(joinBytes(held));
  await s3.send(new CompleteMultipartUploadCommand({ ...object, UploadId, MultipartUpload: { Parts } }));
  return `s3:${size}:${object.Key}`;
}

/** The SDK has 50 sockets, and counts the wait for one against its connection timeout. So reads wait here instead. */
const READS_IN_FLIGHT = 32;
const BODY_TRIES = 4;
const turns = new WeakMap<object, { free: number; waiting: (() => void)[] }>();

async function inTurn<Value>(client: object, read: () => Promise<Value>): Promise<Value> {
  const turn = turns.get(client) ?? turns.set(client, { free: READS_IN_FLIGHT, waiting: [] }).get(client)!;
  if (turn.free > 0) turn.free--;
  else await new Promise<void>((go) => turn.waiting.push(go));
  try {
    return await read();
  } finally {
    const next = turn.waiting.shift();
    if (next) next();
    else turn.free++;
  }
}

export function openObject({ s3, settings }: Services, ref: ObjectRef, IfMatch?: string): ByteSource {
  const { size, key } = locate(ref);
  // The SDK repeats a call that fails, but not a body that breaks off.
  const readRange = async (start: number, end: number) => {
    const range = { Bucket: settings.bucket, Key: key, Range: `bytes=${start}-${end - 1}`, IfMatch };
    for (let tried = 1; ; tried++) {
      const { Body } = await s3.send(new GetObjectCommand(range));
      try {
        const bytes = await Body!.transformToByteArray();
        if (bytes.length === end - start) return bytes;
        throw new Error(`Object ${key} gave ${bytes.length} of ${end - start} bytes.`);
      } catch (error) {
        if (tried === BODY_TRIES) throw error;
      }
    }
  };
  return {
    size,
    read: async (start, end) => (end <= start ? new Uint8Array(0) : inTurn(s3, () => readRange(start, end))),
  };
}

export async function deleteObjects({ s3, settings: { bucket: Bucket } }: Services, keys: string[]): Promise<void> {
  if (keys.length === 0) return;
  const Delete = { Objects: keys.map((Key) => ({ Key })), Quiet: true };
  const { Errors = [] } = await s3.send(new DeleteObjectsCommand({ Bucket, Delete }));
  if (Errors.length > 0)
    throw new Error(`S3 did not delete ${Errors[0]!.Key}: ${Errors[0]!.Code}. ${Errors[0]!.Message ?? ""}`);
}

export async function deleteFolder(
  services: Services,
  Prefix: string,
  isUnwanted = (_key: string) => true,
): Promise<void> {
  let StartAfter: string | undefined;
  do {
    const list = new ListObjectsV2Command({ Bucket: services.settings.bucket, Prefix, StartAfter });
    const { Contents = [], IsTruncated } = await services.s3.send(list);
    await deleteObjects(services, Contents.map(({ Key }) => Key!).filter(isUnwanted));
    StartAfter = IsTruncated ? Contents.at(-1)?.Key : undefined;
  } while (StartAfter);
}

export function readObject(services: Services, ref: ObjectRef): Promise<Uint8Array> {
  return openObject(services, ref).read(0, locate(ref).size);
}

export const noUpload = (id: string) =>
  new InputError(
    `upload is "${id}", but no such file has arrived, or it has expired. PUT the file to the upload's url first.`,
    "upload",
  );

/** The id has been checked to be a UUID, so it can name nothing outside the uploads folder. */
export async function openUpload(services: Services, id: string): Promise<ByteSource> {
  const Key = PREFIXES.uploads + id;
  try {
    const head = await inTurn(services.s3, () =>
      services.s3.send(new HeadObjectCommand({ Bucket: services.settings.bucket, Key })),
    );
    return buffered(openObject(services, `s3:${head.ContentLength!}:${Key}`, head.ETag));
  } catch (error) {
    if ((error as Error).name !== "NotFound") throw error;
    throw noUpload(id);
  }
}

/** Keeps the JSON in the record if it has at most `inlineBytes`, and in S3 otherwise. */
export async function storeJson(
  services: Services,
  folder: string,
  value: unknown,
  inlineBytes: number,
): Promise<Stored> {
  const text = JSON.stringify(value);
  return Buffer.byteLength(text) <= inlineBytes ? text : putBytes(services, folder, toUtf8(text));
}

export async function loadJson<Value>(services: Services, stored: Stored): Promise<Value> {
  return JSON.parse(isRef(stored) ? fromUtf8(await readObject(services, stored)) : stored);
}
