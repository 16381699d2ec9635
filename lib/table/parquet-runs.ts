/**
 * Fills `values` from Parquet's runs of repeated or bit-packed numbers, each `width` bits wide.
 * The library's decoder follows a run's stated length past the page's end, which takes minutes on a damaged one.
 */
export function readRuns(bytes: Uint8Array, width: number, values: Uint8Array | Uint32Array): void {
  let at = 0;
  const next = () => {
    if (at >= bytes.length) throw new Error("a page is cut short");
    return bytes[at++]!;
  };
  if (width > 32) throw new Error("a page's codes are too wide");
  const range = 2 ** width;
  for (let filled = 0; filled < values.length && width > 0; ) {
    let header = 0;
    for (let [byte, weight] = [128, 1]; byte >= 128; weight *= 128) {
      if (weight > 2 ** 28) throw new Error("a run's length is wrong");
      byte = next();
      header += (byte & 127) * weight;
    }
    const isPacked = header % 2 === 1;
    const end = Math.min(values.length, filled + (isPacked ? 4 * (header - 1) : header / 2));
    // Up to 39 bits are held, too many for the bitwise operators. The next byte goes in at `weight`.
    let [bits, weight] = [0, 1];
    while (filled < end || !isPacked) {
      for (; weight < range; weight *= 256) bits += next() * weight;
      if (!isPacked) break;
      const rest = Math.floor(bits / range);
      values[filled++] = bits - rest * range;
      bits = rest;
      weight /= range;
    }
    if (!isPacked) values.fill(bits, filled, end);
    filled = end;
  }
}
