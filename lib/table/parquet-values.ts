/** What a Parquet value is as a cell. */

import type { SchemaElement } from "hyparquet";

/** A whole number that a double cannot hold is a code, and stays text. */
const wholeCell = (value: bigint) => (Number.isSafeInteger(Number(value)) ? Number(value) : String(value));

/** The format defines INT96, and a timestamp with no logical type, as moments in UTC. */
export function isUtc({ type, converted_type, logical_type }: SchemaElement): boolean {
  if (logical_type) return logical_type.type === "TIMESTAMP" && logical_type.isAdjustedToUTC;
  return type === "INT96" || converted_type === "TIMESTAMP_MILLIS" || converted_type === "TIMESTAMP_MICROS";
}

export function cellOf(value: unknown, inUtc: boolean): unknown {
  if (typeof value === "bigint") return wholeCell(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "" : value.toISOString().slice(0, inUtc ? 24 : 23);
  if (typeof value !== "object" || value === null) return value ?? null;
  return value instanceof Uint8Array
    ? ""
    : JSON.stringify(value, (_, part) => (typeof part === "bigint" ? String(part) : part));
}

/** The digits after a decimal's point, or nothing for another type. */
export function scaleOf({ converted_type, logical_type, scale }: SchemaElement): number | undefined {
  if (logical_type?.type === "DECIMAL") return logical_type.scale;
  return converted_type === "DECIMAL" ? (scale ?? 0) : undefined;
}

/** A decimal is stored without its point: as an integer of 32 or 64 bits, or as big-endian two's complement bytes. */
export function decimalOf(stored: number | bigint | Uint8Array, scale: number): number | string {
  const digits =
    stored instanceof Uint8Array
      ? BigInt.asIntN(
          8 * stored.length,
          stored.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n),
        )
      : stored;
  // Doubles hold the powers of ten up to 22 exactly, so this division rounds only once.
  if (Number.isSafeInteger(Number(digits)) && scale <= 22) return Number(digits) / 10 ** scale;
  const zeros = /0*$/.exec(String(digits))![0].length;
  return zeros >= scale ? wholeCell(BigInt(digits) / 10n ** BigInt(scale)) : Number(`${digits}e-${scale}`);
}
