/** What a blank field stands for in a plan, where that is not its default. */
import { calendarText } from "../../lib/locker/calendar.ts";
import type { PlannedRegion, PlanResult } from "../../lib/planning/planned.ts";
import { brief, rough } from "../../lib/text/figures.ts";
import type { Field } from "./fields.ts";

const FROM_ORDERS = "from your orders";

export function valuesInUse(plan: PlanResult, region: PlannedRegion): Record<string, Partial<Field> | false> {
  const { sameDayShare, minBasket, calendar } = region;
  const isUsed = (name: string) => plan.assumptions.some((one) => one.name === name);
  const unused = (name: string) => !isUsed(name) && { blank: "", source: "not used" };
  const hasCosts = plan.files.some(({ columns }) => columns.cost ?? columns.profit);
  return {
    premiumShare: sameDayShare?.source === "learned" && { blank: rough(100 * sameDayShare.mean), source: FROM_ORDERS },
    marginRate: hasCosts && !isUsed("marginRate") ? { blank: "by item", source: FROM_ORDERS } : unused("marginRate"),
    ...Object.fromEntries(["holdingRate", "regularMargin", "holdingCost"].map((name) => [name, unused(name)])),
    minBasket: minBasket != null && { blank: brief(minBasket), source: "chosen by the plan" },
    currency: plan.currency !== undefined && { blank: plan.currency, source: FROM_ORDERS },
    calendar: { hint: `This plan's leave ${calendarText(calendar)}.` },
  };
}
