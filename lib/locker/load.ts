/** What a truck loads: each item's refill, and the most valuable units first where space or supply is short. */

/** Sizes such as 0.1 do not add up exactly, and ten of them must still fit in 1. */
export const FITS = 1 + 1e-12;

/** What a truck takes for one item: its target less what is in the locker or on its way, down to whole packs. A pack of 0 divides freely. */
export function refillOf(target: number, position: number, pack: number): number {
  const lacking = Math.max(0, target - position);
  return pack > 0 ? Math.floor(lacking / pack + 1e-9) * pack : lacking;
}

export interface Lack {
  stockTarget: number;
  /** The units that a rule pins. They go first, whatever they earn, and may take the space of stock that the truck brings back. */
  minStock?: number;
  /** On hand and incoming. */
  position: number;
  size: number;
  packSize: number;
  unitGains: [upTo: number, gain: number][];
  /** Shared by the lacks of one locker, and used up as they are loaded. */
  room: { locker: number; trucks: number; freed?: number };
  /** Shared by the lacks of one sku, likewise. */
  supply: { units: number };
}

export type Shortage = "supply" | "locker space" | "truck space";

export interface Loaded<Row> {
  lack: Row;
  quantity: number;
  short: number;
  cause?: Shortage;
}

/** In the order in which they were first loaded. */
export function loadByValue<Row extends Lack>(lacks: Row[]): Loaded<Row>[] {
  const steps = lacks.flatMap((lack) => {
    const { stockTarget, minStock = 0, position, packSize, size, unitGains } = lack;
    const pinned = Math.min(minStock, stockTarget);
    const loaded: Loaded<Row> = { lack, quantity: 0, short: refillOf(stockTarget, position, packSize) };
    let value = Number.MAX_VALUE;
    return [
      ...(pinned > position ? [[pinned, Infinity]] : []),
      ...unitGains.filter(([upTo]) => upTo > Math.max(position, pinned) && upTo < stockTarget),
      [stockTarget, unitGains.at(-1)?.[1] ?? 0],
    ].map(([upTo, gain]) => {
      // Units go in from the bottom up, so none may rank above the one below it.
      value = Math.min(value, gain! / size);
      const isPinned = gain === Infinity;
      return {
        loaded,
        value,
        isPinned,
        upTo: Math.min(loaded.short, packSize * Math.ceil((upTo! - position) / packSize)),
      };
    });
  });
  const order = new Set<Loaded<Row>>();
  for (const { loaded, upTo, isPinned } of steps.sort((a, b) => b.value - a.value)) {
    const { room, supply, size, packSize } = loaded.lack;
    const limits: [Shortage, number][] = [
      ["supply", supply.units],
      ["locker space", ((room.locker + (isPinned ? (room.freed ?? 0) : 0)) * FITS) / size],
      ["truck space", (room.trucks * FITS) / size],
    ];
    const [cause, most] = limits.reduce((a, b) => (b[1] < a[1] ? b : a));
    const wanted = Math.max(0, upTo - loaded.quantity);
    const taken = refillOf(Math.min(wanted, most), 0, packSize);
    if (taken < wanted) loaded.cause ??= cause;
    loaded.quantity += taken;
    loaded.short -= taken;
    supply.units -= taken;
    room.locker -= taken * size;
    room.trucks -= taken * size;
    order.add(loaded);
  }
  return [...order];
}
