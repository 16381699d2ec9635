import { widened } from "../numeric/arrays.ts";

/** Marks a character that takes the next two bytes. */
export const WIDE = 255;

/**
 * Numbers texts as they first come; the empty text is 0. They are kept as bytes outside the JavaScript heap, and are
 * looked up where they lie in the file, so that millions of order ids make no strings.
 */
export class Dictionary {
  count = 1;
  private bytes = new Uint8Array(1024);
  /** Text n lies from `starts[n]` to `starts[n + 1]`. */
  private starts = new Int32Array(65);
  private hashes = new Int32Array(64);
  private slots = new Int32Array(128);
  private spare = new Uint8Array(64);

  codeOf(text: string): number {
    if (3 * text.length > this.spare.length) this.spare = new Uint8Array(6 * text.length);
    const { spare } = this;
    let size = 0;
    for (let at = 0; at < text.length; at++) {
      const character = text.charCodeAt(at);
      if (character >= WIDE) {
        spare[size++] = WIDE;
        spare[size++] = character >> 8;
      }
      spare[size++] = character;
    }
    return this.find(spare, 0, size, -1);
  }

  /** For text with a byte for each character. −1 if one of them is WIDE. */
  codeIn(source: Uint8Array, start: number, end: number): number {
    return this.find(source, start, end, WIDE);
  }

  text(code: number): string {
    const { bytes } = this;
    const characters: string[] = [];
    for (let at = this.starts[code]!; at < this.starts[code + 1]!; at++) {
      characters.push(String.fromCharCode(bytes[at] === WIDE ? (bytes[++at]! << 8) | bytes[++at]! : bytes[at]!));
    }
    return characters.join("");
  }

  /** The character that is `back` from a text's end, where those are of a byte each. It makes no string. */
  fromEnd(code: number, back: number): string {
    const at = this.starts[code + 1]! - back;
    return at < this.starts[code]! ? "" : String.fromCharCode(this.bytes[at]!);
  }

  texts(): string[] {
    return Array.from({ length: this.count }, (_, code) => this.text(code));
  }

  private find(source: Uint8Array, start: number, end: number, barred: number): number {
    if (start === end) return 0;
    let hash = 0x811c9dc5 | 0;
    for (let at = start; at < end; at++) {
      if (source[at] === barred) return -1;
      hash = Math.imul(hash ^ source[at]!, 0x01000193);
    }
    hash ^= hash >>> 15;
    const { slots } = this;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const code = slots[slot]!;
      if (code === 0) return this.add(slot, hash, source, start, end);
      if (this.holds(code, source, start, end)) return code;
    }
  }

  private holds(code: number, source: Uint8Array, start: number, end: number): boolean {
    const { bytes } = this;
    let held = this.starts[code]!;
    if (this.starts[code + 1]! - held !== end - start) return false;
    for (let at = start; at < end; at++) if (bytes[held++] !== source[at]) return false;
    return true;
  }

  private add(slot: number, hash: number, source: Uint8Array, start: number, end: number): number {
    const code = this.count++;
    let size = this.starts[code]!;
    if (size + end - start > this.bytes.length) this.bytes = widened(this.bytes, 2 * (size + end - start));
    for (let at = start; at < end; at++) this.bytes[size++] = source[at]!;
    this.starts[code + 1] = size;
    this.hashes[code] = hash;
    this.slots[slot] = code;
    if (this.count === this.hashes.length) this.grow();
    return code;
  }

  private grow(): void {
    this.starts = widened(this.starts, 2 * this.count + 1);
    this.hashes = widened(this.hashes, 2 * this.count);
    this.slots = new Int32Array(4 * this.count);
    const { slots } = this;
    const mask = slots.length - 1;
    for (let code = 1; code < this.count; code++) {
      let slot = this.hashes[code]! & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = code;
    }
  }
}

/** Works something out once for each text, such as whether a code is a fee. */
export function onceEach<Value>(dictionary: Dictionary, of: (text: string) => Value): (code: number) => Value {
  const known: Value[] = [];
  return (code) => {
    while (known.length <= code) known.push(of(dictionary.text(known.length)));
    return known[code]!;
  };
}
