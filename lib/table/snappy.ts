/** Walks a Snappy block's tags. The library reads a literal's length as signed, and on a negative one goes round for ever. */
export function checkSnappy(bytes: Uint8Array): void {
  let at = bytes.findIndex((byte) => byte < 128) + 1;
  while (at < bytes.length) {
    const tag = bytes[at++]!;
    const [kind, short] = [tag & 3, tag >> 2];
    if (kind > 0) at += kind === 3 ? 4 : kind;
    else if (short < 60) at += short + 1;
    else at += short - 59 + bytes.subarray(at, at + short - 59).reduceRight((sum, byte) => 256 * sum + byte, 0) + 1;
  }
  if (at > bytes.length) throw new Error("a page is cut short");
}
