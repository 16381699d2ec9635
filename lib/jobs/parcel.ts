/** Values with typed arrays in them, as bytes: a JSON header, and then the arrays as they lie in memory. */
import { fromUtf8, toUtf8 } from "../table/bytes.ts";

const ARRAYS = { Float64Array, Int32Array, Uint8Array };
const padded = (size: number) => 8 * Math.ceil(size / 8);

export function toBytes(value: unknown): Uint8Array {
  const arrays: [offset: number, ArrayBufferView][] = [];
  let size = 0;
  const header = toUtf8(
    JSON.stringify(value, (_, field) => {
      if (!ArrayBuffer.isView(field)) return field;
      arrays.push([size, field]);
      const mark = { $array: field.constructor.name, offset: size, length: (field as Uint8Array).length };
      size += padded(field.byteLength);
      return mark;
    }),
  );
  const start = 8 + padded(header.length);
  const bytes = new Uint8Array(start + size);
  new DataView(bytes.buffer).setFloat64(0, header.length);
  bytes.set(header, 8);
  for (const [offset, array] of arrays)
    bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), start + offset);
  return bytes;
}

/** The arrays share the memory of `given`, if it is aligned. */
export function fromBytes<Value>(given: Uint8Array): Value {
  const bytes = given.byteOffset % 8 === 0 ? given : new Uint8Array(given);
  const length = new DataView(bytes.buffer, bytes.byteOffset).getFloat64(0);
  const start = bytes.byteOffset + 8 + padded(length);
  return JSON.parse(fromUtf8(bytes.subarray(8, 8 + length)), (_, field) =>
    field?.$array
      ? new ARRAYS[field.$array as keyof typeof ARRAYS](bytes.buffer as ArrayBuffer, start + field.offset, field.length)
      : field,
  );
}
