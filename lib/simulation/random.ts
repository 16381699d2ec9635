/** Murmur3's finaliser: a bijection on 32 bits in which every input bit affects every output bit. */
export function mix(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

/** The sfc32 generator. Each (seed, stream) pair starts a sequence of its own. */
export class Random {
  private readonly state = new Int32Array(4);
  private buffer = new Int32Array(0);

  constructor(seed: number, stream = 0) {
    this.reseed(seed, stream);
  }

  reseed(seed: number, stream: number): void {
    this.state[0] = mix(seed | 0);
    this.state[1] = mix(Math.floor(seed / 2 ** 32) + 0x9e3779b9);
    this.state[2] = mix(stream + 0x7f4a7c15);
    this.state[3] = 1;
    for (let i = 0; i < 16; i++) this.bits();
  }

  /** 32 random bits, as a signed integer. */
  bits(): number {
    const state = this.state;
    const b = state[1]!;
    const c = state[2]!;
    const output = (state[0]! + b + state[3]!) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + output;
    state[3] = state[3]! + 1;
    return output;
  }

  /** The next `count` values of `bits`, in a buffer that the next call reuses. With the state in registers, it is far quicker. */
  batch(count: number): Int32Array {
    if (this.buffer.length < count) this.buffer = new Int32Array(count);
    const { state, buffer } = this;
    let a = state[0]!;
    let b = state[1]!;
    let c = state[2]!;
    let counter = state[3]!;
    for (let i = 0; i < count; i++) {
      const output = (a + b + counter) | 0;
      a = b ^ (b >>> 9);
      b = (c + (c << 3)) | 0;
      c = (((c << 21) | (c >>> 11)) + output) | 0;
      counter = (counter + 1) | 0;
      buffer[i] = output;
    }
    state[0] = a;
    state[1] = b;
    state[2] = c;
    state[3] = counter;
    return buffer;
  }

  uniform(): number {
    return toUniform(this.bits());
  }
}

/** Strictly between 0 and 1. */
export function toUniform(bits: number): number {
  return (bits + 2147483648.5) * 2 ** -32;
}
