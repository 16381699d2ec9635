import { widened } from "./arrays.ts";

/** Numbers pairs of whole numbers from 0, as they first come. A Map is several times slower, and stops at 16 million. */
export class Pairs {
  count = 0;
  first = new Int32Array(64);
  second = new Int32Array(64);
  /** Open addressing. A slot holds a pair's number plus one. */
  private slots = new Int32Array(128);

  /** −1 for a pair that has not been added. */
  find(first: number, second: number): number {
    return this.slots[this.slotOf(first, second)]! - 1;
  }

  add(first: number, second: number): number {
    const slot = this.slotOf(first, second);
    if (this.slots[slot] !== 0) return this.slots[slot]! - 1;
    this.first[this.count] = first;
    this.second[this.count] = second;
    this.slots[slot] = ++this.count;
    if (this.count === this.first.length) this.grow();
    return this.count - 1;
  }

  private slotOf(first: number, second: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    const mixed = Math.imul(Math.imul(first, 0x9e3779b1) ^ second, 0x85ebca6b);
    for (let slot = (mixed ^ (mixed >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const pair = slots[slot]! - 1;
      if (pair < 0 || (this.first[pair] === first && this.second[pair] === second)) return slot;
    }
  }

  private grow(): void {
    this.first = widened(this.first, 2 * this.count);
    this.second = widened(this.second, 2 * this.count);
    this.slots = new Int32Array(4 * this.count);
    for (let pair = 0; pair < this.count; pair++)
      this.slots[this.slotOf(this.first[pair]!, this.second[pair]!)] = pair + 1;
  }
}
