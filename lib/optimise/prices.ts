/**
 * Pricing the locker (μ) and the truck (ν) splits the choice of stock by item: each takes the units that are worth their price.
 * Any prices give an upper bound, and the best ones leave a plan that is at most a unit or two short of it.
 */

export interface Prices {
  locker: number;
  truck: number;
}

/** Steps of stock to choose among. Item i owns `offsets[i]` up to `offsets[i + 1]`, to be taken in order. */
export interface Steps<List = number[]> {
  gains: List;
  loads: List;
  sizes: List;
  offsets: Int32Array;
  /** Where an item's gains do not fall step by step: the gains of its concave envelope, by which it is priced. */
  envelope?: List;
}

export class Units implements Steps<ArrayLike<number>> {
  readonly gains: ArrayLike<number>;
  readonly loads: ArrayLike<number>;
  readonly sizes: ArrayLike<number>;
  readonly offsets: Int32Array;
  readonly envelope: ArrayLike<number> | undefined;
  /** The truck space that regular demand leaves. */
  readonly truckRoom: number;
  readonly lockerRoom: number;
  private readonly ratios: Float64Array;
  private readonly order: Int32Array;

  constructor(
    { gains, loads, sizes, offsets, envelope }: Steps<ArrayLike<number>>,
    lockerRoom: number,
    truckRoom: number,
  ) {
    [this.gains, this.loads, this.sizes, this.offsets, this.envelope] = [gains, loads, sizes, offsets, envelope];
    [this.lockerRoom, this.truckRoom] = [lockerRoom, truckRoom];
    this.ratios = new Float64Array(gains.length);
    this.order = new Int32Array(gains.length);
  }

  /** What a unit earns per unit of locker space, after paying for its truck space. */
  ratio(unit: number, truckPrice: number): number {
    return ((this.envelope ?? this.gains)[unit]! - truckPrice * this.loads[unit]!) / this.sizes[unit]!;
  }

  /** At this truck price: the locker price that clears, the bound on the gain, and the load of the units chosen. */
  clear(truck: number): Prices & { bound: number; load: number } {
    const { ratios, sizes, loads } = this;
    for (let unit = 0; unit < ratios.length; unit++) ratios[unit] = this.ratio(unit, truck);
    const locker = this.lockerPrice();
    let [surplus, space, wholeLoad, tiedSpace, tiedLoad] = [0, 0, 0, 0, 0];
    for (let unit = 0; unit < ratios.length; unit++) {
      if (ratios[unit]! > locker) {
        surplus += (ratios[unit]! - locker) * sizes[unit]!;
        space += sizes[unit]!;
        wholeLoad += loads[unit]!;
      } else if (ratios[unit] === locker && locker > 0) {
        tiedSpace += sizes[unit]!;
        tiedLoad += loads[unit]!;
      }
    }
    const load = wholeLoad + (tiedSpace > 0 ? (tiedLoad * (this.lockerRoom - space)) / tiedSpace : 0);
    return { locker, truck, bound: surplus + locker * this.lockerRoom + truck * this.truckRoom, load };
  }

  /** The ratio of the best unit that does not fit, by quickselect weighted with the sizes. */
  private lockerPrice(): number {
    const { ratios, sizes, order } = this;
    let count = 0;
    for (let unit = 0; unit < ratios.length; unit++) if (ratios[unit]! > 0) order[count++] = unit;
    let [room, price] = [this.lockerRoom, 0];
    for (let round = 1; count > 0; round++) {
      const pivot = ratios[order[Math.floor(count * ((round * 0.6180339887) % 1))]!]!;
      let [above, equal] = [0, 0];
      for (let at = 0; at < count; at++) {
        const unit = order[at]!;
        if (ratios[unit]! > pivot) above += sizes[unit]!;
        else if (ratios[unit] === pivot) equal += sizes[unit]!;
      }
      if (above <= room && above + equal > room) return pivot;
      const side = above > room ? 1 : -1;
      if (side > 0) price = pivot;
      else room -= above + equal;
      let kept = 0;
      for (let at = 0; at < count; at++) if (side * (ratios[order[at]!]! - pivot) > 0) order[kept++] = order[at]!;
      count = kept;
    }
    return price;
  }
}
