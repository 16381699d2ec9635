/** Values with typed arrays in them, as bytes: a JSON header, and then the arrays as they lie in memory. */
import { fromUtf8, toUtf8 } from "../table/bytes.ts";

const ARRAYS = { Float64Array, Int32Array, Uint8Array };
const padded = (size: number) => 8 * Math.ceil(size / 8);

/**
 * A copy of plain data in which `change` has replaced the objects that it answers for. JSON's own hooks would be called
 * for every sku's text too, which takes longer than all the rest.
 */
function replaced(value: unknown, change: (object: object) => object | undefined): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((field) => replaced(field, change));
  return (
    change(value) ?? Object.fromEntries(Object.entries(value).map(([key, field]) => [key, replaced(field, change)]))
  );
}

interface Mark {
  $array?: keyof typeof ARRAYS;
  offset: number;
  length: number;
}

export function toBytes(value: unknown): Uint8Array {
  const arrays: [offset: number, ArrayBufferView][] = [];
  let size = 0;
  const marked = replaced(value, (field) => {
    if (!ArrayBuffer.isView(field)) return undefined;
    arrays.push([size, field]);
    const mark = { $array: field.constructor.name, offset: size, length: (field as Uint8Array).length };
    size += padded(field.byteLength);
    return mark;
  });
  const header = toUtf8(JSON.stringify(marked));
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
  return replaced(JSON.parse(fromUtf8(bytes.subarray(8, 8 + length))), (field) => {
    const mark = field as Mark;
    return mark.$array && new ARRAYS[mark.$array](bytes.buffer as ArrayBuffer, start + mark.offset, mark.length);
  }) as Value;
}
