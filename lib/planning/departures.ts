/** The trucks that a calendar is expected to send, with those that leave early because they are full. */

import { DemandClock, type Week } from "../demand/week.ts";
import { type Gap, leavesAnyway, type Timetable } from "../locker/calendar.ts";
import { fillsTruck, triggerAt } from "../locker/leave.ts";
import { costOf, expectedDeparture, type Fleet, gammaAt, trucksFor } from "../locker/trucks.ts";
import { tabulated } from "../numeric/arrays.ts";
import { remembered } from "../numeric/memory.ts";
import { plainSum, total } from "../numeric/total.ts";
import { weekdayOf } from "../orders/dates.ts";
import { normal } from "../simulation/continuous.ts";
import { Random } from "../simulation/random.ts";

/** A day's figures, and the timetable as it will be run. */
export interface Departures {
  trucks: number;
  cost: number;
  /** The days on which anything leaves. */
  occasions: number;
  timetable(): Timetable;
}

/** Every calendar meets the same eight years of loads, which puts a count of trucks within about 1%. */
const SIMULATED_DAYS = 2912;
/** A load lies this many standard deviations above its mean once in 30,000 times. */
const NEVER = 4;

const random = new Random(1);
let scores: number[] | undefined;

export class ExpectedDepartures {
  private readonly fleet: Fleet;
  private readonly clock: DemandClock;
  private readonly varianceOf: (load: number) => number;
  private readonly gaps = new Map<string, { trucks: number; cost: number }>();
  private readonly loads = new Map<string, Float64Array>();

  /** `varianceOf` gives that of an average day's load. All timetables must share their time of day and allowed days. */
  constructor(fleet: Fleet, week: Week, varianceOf: (load: number) => number) {
    [this.fleet, this.clock, this.varianceOf] = [fleet, new DemandClock(week), varianceOf];
  }

  /** `load` is an average day's. Trucks that leave anyway are counted, also where the timetable does not use them. */
  on(timetable: Timetable, load: number): Departures {
    const own = this.carrying(timetable, load);
    if (!this.fleet.existingDepartures) return own;
    const { gaps, cycle } = own.timetable();
    const idle =
      this.fleet.existingDepartures.length / 7 -
      total(gaps, ({ start }) => Number(leavesAnyway(this.fleet, start))) / cycle;
    if (idle < 1e-9) return own;
    const [trucks, occasions] = [own.trucks + idle, own.occasions + idle];
    return { ...own, trucks, occasions, cost: own.cost + idle * costOf(this.fleet, 0) };
  }

  private carrying(timetable: Timetable, load: number): Departures {
    const mayFill = ({ start, end }: Gap) => {
      const demand = this.clock.demandIn(start, timetable.loadings(start, end).at(-2)?.time ?? start);
      return fillsTruck(gammaAt(load * demand, this.varianceOf(load) * demand, NEVER), this.fleet.truckCapacity);
    };
    if (timetable.gaps.some(mayFill)) return this.simulated(timetable, load);
    const each = timetable.gaps.map(({ start, end }) => {
      const [key, demand] = [`${weekdayOf(start)} ${Math.round(end - start)} ${load}`, this.clock.demandIn(start, end)];
      return remembered(this.gaps, key, () =>
        expectedDeparture(this.fleet, load * demand, this.varianceOf(load) * demand),
      );
    });
    const aDay = (of: (gap: (typeof each)[number]) => number) => total(each, of) / timetable.cycle;
    return {
      trucks: aDay(({ trucks }) => trucks),
      cost: aDay(({ cost }) => cost),
      occasions: aDay(() => 1),
      timetable: () => timetable,
    };
  }

  /** The load that gathers before each loading time after `start`. */
  private loadsFrom(timetable: Timetable, start: number, load: number): Float64Array {
    return remembered(this.loads, `${weekdayOf(start)} ${load}`, () => {
      scores ??= Array.from({ length: SIMULATED_DAYS }, () => normal(random));
      const week = timetable.loadings(start, start + 7);
      const demands = week.map(({ time }, at) =>
        this.clock.demandIn(week[at - 1]?.time ?? week.at(-1)!.time - 7, time),
      );
      const variance = this.varianceOf(load);
      return tabulated((week.length * SIMULATED_DAYS) / 7, (at) => {
        const demand = demands[at % week.length]!;
        return gammaAt(load * demand, variance * demand, scores![at]!);
      });
    });
  }

  private simulated(timetable: Timetable, load: number): Departures {
    const { fleet } = this;
    const [{ cycle }, { start }] = [timetable, timetable.gaps[0]!];
    const [cycles, loadings] = [Math.floor(SIMULATED_DAYS / cycle), timetable.loadings(start, start + cycle)];
    const loads = this.loadsFrom(timetable, start, load).subarray(0, cycles * loadings.length);
    const days = cycles * cycle;
    const [leaves, offsets] = [new Uint8Array(days + 1), loadings.map(({ time }) => Math.round(time - start))];
    // The draws are scaled to their exact mean, which takes out most of their noise.
    const scale = (load * days) / plainSum(loads) || 0;
    let trucks = 0;
    let cost = 0;
    let occasions = 0;
    for (let round = 0, space = 0; round < cycles; round++) {
      for (let at = 0; at < loadings.length; at++) {
        space += scale * loads[round * loadings.length + at]!;
        if (triggerAt(loadings[at]!, space, fleet.truckCapacity) === null) continue;
        trucks += trucksFor(fleet, space);
        cost += costOf(fleet, space);
        leaves[round * cycle + offsets[at]!] = 1;
        occasions++;
        space = 0;
      }
    }
    return {
      trucks: trucks / days,
      cost: cost / days,
      occasions: occasions / days,
      timetable: () => timetable.leavingAfter(start, leaves.subarray(1)),
    };
  }
}
