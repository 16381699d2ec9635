import { zoneLead } from "../orders/zones.ts";

export const DAY = 86_400_000;

/** Events are timed in milliseconds since 1970, and plans in days on the shop's own clock. */
export class ShopClock {
  private readonly leadAt: (utc: number) => number;

  constructor(zone = "+0") {
    this.leadAt = zoneLead(zone);
  }

  dayAt(moment: number): number {
    return Math.round(moment + DAY * this.leadAt(moment / DAY)) / DAY;
  }

  /** A time that the clocks skip, or show twice, gives a moment within an hour of it. */
  momentOf(time: number): number {
    return Math.round(DAY * (time - this.leadAt(time - this.leadAt(time))));
  }
}
