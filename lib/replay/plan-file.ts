/** A lane plan with everything that a replay needs: the settings, and each item's economics beside its target. */
import * as z from "zod";
import { fields, figure, keyText, wholeNumber } from "../input/fields.ts";
import { validate } from "../input/validate.ts";
import { COST, MEANINGS, POSITIVE, STEADY_RANGES } from "../item.ts";
import type { LaneSettings } from "../lane/model.ts";
import { LANE_ITEM_FIELDS, type LaneRegion } from "../lane/read.ts";
import { laneSettingsSchema } from "../lane/settings.ts";
import type { LaneResult } from "../lane/solve.ts";

const figureOf = (field: (typeof LANE_ITEM_FIELDS)[number]) => figure(STEADY_RANGES[field], MEANINGS[field]);

const planItem = fields({
  sku: keyText(1),
  stockTarget: wholeNumber(0, 2 ** 30, "the stock to which each truck refills the locker"),
  size: figure(POSITIVE, "the space that one unit takes"),
  ...(Object.fromEntries(LANE_ITEM_FIELDS.map((field) => [field, figureOf(field)])) as Record<
    (typeof LANE_ITEM_FIELDS)[number],
    ReturnType<typeof figureOf>
  >),
});

const mend = { error: "Give the file that `shipfold lane --out FILE.json` wrote." };

export const lanePlanSchema = z.object(
  {
    formatVersion: z.literal(1, mend),
    lane: laneSettingsSchema,
    regions: z
      .array(
        fields({
          region: keyText(0),
          interval: figure(COST, "the time between trucks"),
          items: z.array(planItem, mend).min(1, mend),
        }),
        mend,
      )
      .min(1, mend),
  },
  mend,
);

export type LanePlan = z.output<typeof lanePlanSchema>;

export function checkLanePlan(input: unknown): LanePlan {
  validate(z.looseObject({ formatVersion: lanePlanSchema.shape.formatVersion }, mend), input, "The plan");
  return validate(lanePlanSchema, input, "The plan");
}

export function lanePlanOf(lane: LaneSettings, regions: LaneRegion[], result: LaneResult): LanePlan {
  const targets = new Map(
    result.stock.map(({ region, sku, stockTarget }) => [JSON.stringify([region, sku]), stockTarget]),
  );
  return {
    formatVersion: 1,
    lane,
    regions: regions.map(({ region, items }) => ({
      region,
      interval: result.regions.find((plan) => plan.region === region)!.interval,
      items: items.map(({ sku, ...item }) => ({
        sku,
        stockTarget: targets.get(JSON.stringify([region, sku])) ?? 0,
        ...item,
      })),
    })),
  };
}
