import type { Lane, Plan } from "./model.ts";
import { priceInterval } from "./prices.ts";

export interface LockerStock {
  sku: string;
  region: string;
  stockTarget: number;
  /** What stocking the item adds per unit of time. */
  gain: number;
}

export interface LaneFigures {
  interval: number;
  profitRate: number;
  /** What one more unit of locker space would add per unit of time, at this interval. */
  lockerShadowPrice: number;
  lockerUsed: number;
  expectedLoad: number;
  /** The mean load as a share of the whole truck. */
  truckFill: number;
  /** Premium units per unit of time: sold from the locker, and demanded of all items. */
  premiumServed: number;
  premiumDemand: number;
}

/** A plan's figures, and its stocked items with the largest gain first. */
export function figuresAndStock(lane: Lane, region: string, { interval, stock: targets }: Plan) {
  const stock: LockerStock[] = [];
  let lockerUsed = 0;
  lane.items.forEach((item, index) => {
    const stockTarget = targets[index]!;
    if (stockTarget === 0) return;
    stock.push({
      sku: item.sku,
      region,
      stockTarget,
      gain: lane.measure(index, stockTarget, interval).gain / interval,
    });
    lockerUsed += item.size * stockTarget;
  });
  const { profitRate, load, premiumServed, premiumDemand } = lane.valueOf(targets, interval);
  const figures: LaneFigures = {
    interval,
    profitRate,
    lockerShadowPrice: priceInterval(lane.withOneMoreOfEach(), interval).best.locker / interval,
    lockerUsed,
    expectedLoad: load,
    truckFill: load / lane.settings.truckCapacity,
    premiumServed,
    premiumDemand,
  };
  return { figures, stock: stock.sort((a, b) => b.gain - a.gain) };
}
