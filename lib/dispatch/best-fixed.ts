/**
 * The best `fixed` policy with a given premium quantity, by branch and bound on the regular limit.
 *
 * A lower limit makes every interval shorter, so it leaves at least as much stock over. The leftover at one limit is
 * therefore a floor for all lower limits, which caps their profit per truck.
 */
import type { Item } from "../item.ts";
import { lastTrueWhole } from "../numeric/search.ts";
import type { FixedPolicy } from "../policy.ts";
import type { Scored } from "./best-top-up.ts";
import type { FixedValues } from "./fixed.ts";
import { hasSteadyState } from "./leftover.ts";
import { fixedPolicy } from "./premium-search.ts";

/** Undefined when no limit gives a steady state, reaches the served share and earns more than `floor`. */
export function bestFixedAt(
  item: Item,
  values: FixedValues,
  premiumQuantity: number,
  minServedShare: number,
  floor: number,
): Scored<FixedPolicy> | undefined {
  const demandAt = (limit: number) => item.premiumDemand * values.intervals.mean(limit);
  const room = Math.min(item.truckCapacity - premiumQuantity, values.intervals.saturation);
  const lowest = 1 + lastTrueWhole(1, room, (limit) => !hasSteadyState(premiumQuantity, demandAt(limit)));
  const highest = lastTrueWhole(lowest, room, (limit) => premiumQuantity >= minServedShare * demandAt(limit));
  if (highest < lowest) return undefined;

  let best: Scored<FixedPolicy> | undefined;
  const couldWin = (limit: number, leftover: number) =>
    values.profitRate(limit, premiumQuantity, leftover) > (best?.profitRate ?? floor);
  const visit = (regularLimit: number): number => {
    const leftover = values.leftover(regularLimit, premiumQuantity);
    if (couldWin(regularLimit, leftover)) {
      const profitRate = values.profitRate(regularLimit, premiumQuantity, leftover);
      best = { policy: fixedPolicy({ regularLimit, premiumQuantity }), profitRate };
    }
    return leftover;
  };
  // While a truck earns money, the cap falls as the limit rises. Once it loses money, no lower limit can win.
  const search = (low: number, high: number, leftover: number): void => {
    if (values.perTruck(premiumQuantity, leftover) <= 0) return;
    const top = lastTrueWhole(low, high, (limit) => couldWin(limit, leftover));
    if (top < low) return;
    const middle = Math.ceil((low + top) / 2);
    search(low, middle - 1, visit(middle));
    search(middle + 1, top, leftover);
  };

  if (couldWin(lowest, 0) || couldWin(highest, 0)) search(lowest, highest - 1, visit(highest));
  return best;
}
