/** Builds bytes in place. A million ranked rows take several times as long by way of strings. */
import { toUtf8 } from "./bytes.ts";
import { type Cell, csvText } from "./csv.ts";

/** Figures in CSV files carry this many significant digits, far more than any input has. */
export const CSV_DIGITS = 12;

const [NEWLINE, COMMA, MINUS, POINT, ZERO] = [10, 44, 45, 46, 48];
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));
/** "000" to "999", each as three bytes of a little-endian word. */
const TRIPLES = Int32Array.from(
  { length: 1000 },
  (_, n) => 0x303030 + Math.floor(n / 100) + ((Math.floor(n / 10) % 10) << 8) + ((n % 10) << 16),
);
/** ASCII characters that need no quoting or guarding, wherever they stand. */
const PLAIN = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w./#]/.test(String.fromCharCode(code))));

export class ByteWriter {
  size = 0;
  bytes: Uint8Array;
  view: DataView;

  constructor(capacity = 1 << 16) {
    this.bytes = new Uint8Array(capacity);
    this.view = new DataView(this.bytes.buffer);
  }

  reserve(more: number): void {
    if (this.size + more <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.size + more));
    larger.set(this.bytes.subarray(0, this.size));
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }

  /** What has been written since the last call. */
  take(): Uint8Array {
    const taken = this.bytes.slice(0, this.size);
    this.size = 0;
    return taken;
  }

  copy(source: DataView, start: number, end: number): void {
    this.reserve(end - start);
    const { view } = this;
    const shift = this.size - start;
    let at = start;
    for (; at + 4 <= end; at += 4) view.setInt32(at + shift, source.getInt32(at, true), true);
    for (; at < end; at++) view.setUint8(at + shift, source.getUint8(at));
    this.size += end - start;
  }

  raw(text: string): void {
    const encoded = toUtf8(text);
    this.reserve(encoded.length + 1);
    this.bytes.set(encoded, this.size);
    this.size += encoded.length;
  }

  /** A cell and the comma after it. */
  cell(value: Cell): void {
    if (typeof value === "number") this.number(value);
    else this.text(value === null ? "" : String(value));
  }

  text(text: string): void {
    this.reserve(text.length + 1);
    const { bytes, size } = this;
    let at = 0;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code > 127 || (PLAIN[code] === 0 && (at === 0 || (code !== MINUS && code !== 32)))) break;
      bytes[size + at] = code;
    }
    if (at === text.length) this.size += at;
    else this.raw(csvText(text));
    this.bytes[this.size++] = COMMA;
  }

  number(value: number): void {
    this.reserve(32);
    const size = Math.abs(value);
    if (size === 0) this.bytes[this.size++] = ZERO;
    else if (!(size >= 1e-6 && size < 1e11)) this.raw(String(Number(value.toPrecision(CSV_DIGITS))));
    else {
      if (value < 0) this.bytes[this.size++] = MINUS;
      this.positive(size);
    }
    this.bytes[this.size++] = COMMA;
  }

  /** Turns the last cell's comma into the end of the line. */
  endLine(): void {
    this.bytes[this.size - 1] = NEWLINE;
  }

  private positive(value: number): void {
    const { bytes, view } = this;
    let decimals = CSV_DIGITS - 1;
    while (value * POWERS_OF_TEN[decimals]! >= 1e12 - 0.5) decimals--;
    while (value * POWERS_OF_TEN[decimals + 1]! < 1e12 - 0.5) decimals++;
    const digits = Math.round(value * POWERS_OF_TEN[decimals]!);
    const high = Math.floor(digits / 1e6) | 0;
    const low = (digits - high * 1e6) | 0;
    const whole = CSV_DIGITS - decimals;

    // The digits go one place too far right, or further after "0.000", and the whole part is then moved back.
    const start = this.size;
    const first = start + (whole > 0 ? 1 : 2 - whole);
    view.setInt32(first, TRIPLES[(high / 1000) | 0]!, true);
    view.setInt32(first + 3, TRIPLES[high % 1000]!, true);
    view.setInt32(first + 6, TRIPLES[(low / 1000) | 0]!, true);
    view.setInt32(first + 9, TRIPLES[low % 1000]!, true);
    for (let at = 0; at < whole; at++) bytes[start + at] = bytes[start + at + 1]!;
    for (let at = start; whole <= 0 && at < first; at++) bytes[at] = ZERO;
    bytes[start + Math.max(whole, 1)] = POINT;
    let end = first + CSV_DIGITS;
    while (bytes[end - 1] === ZERO) end--;
    this.size = bytes[end - 1] === POINT ? end - 1 : end;
  }
}
