import { InputError } from "../../lib/input/errors.ts";
import { LIMITS } from "../../lib/limits.ts";
import type { ByteSource } from "../../lib/table/bytes.ts";
import { grouped } from "../../lib/text/figures.ts";

/** A file that the user chose, read a block at a time. */
export function sourceOfFile(file: File): ByteSource {
  if (file.size > LIMITS.fileBytes)
    throw new InputError(`${file.name} is larger than the limit of ${grouped(LIMITS.fileBytes)} bytes.`);
  return {
    size: file.size,
    async read(start, end) {
      try {
        return new Uint8Array(await file.slice(start, end).arrayBuffer());
      } catch {
        throw new InputError(
          "It cannot be read. It may be a folder, or have changed since it was chosen. Choose it again.",
        );
      }
    },
  };
}
