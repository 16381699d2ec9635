/** A plan that was saved: telling it from other files, and its settings as the page's fields. */
import { inFile } from "../../lib/input/errors.ts";
import { replanSettings } from "../../lib/planning/replan.ts";
import { type PlanSettings, plansWholeOrders } from "../../lib/planning/settings.ts";
import { parsePlan } from "../../lib/table/decode.ts";
import { sourceOfFile } from "../work/files.ts";
import { CALENDARS, COLUMN_FIELDS, PLAN_FIELDS, READING_FIELDS, START } from "./fields.ts";
import { textsOf } from "./form.ts";
import { rulesSchema } from "./rules.ts";

/** An order export may be JSON too, but only a plan names its format. */
export async function planAmong(files: File[]): Promise<File | undefined> {
  const starts = await Promise.all(files.map((file) => file.slice(0, 200).text().catch(String)));
  return files[starts.findIndex((start) => /^\W*formatVersion"/.test(start))];
}

export async function readPlan(file: File): Promise<unknown> {
  const source = sourceOfFile(file);
  return parsePlan(await inFile(file.name, Promise.resolve(source.read(0, source.size))), file.name);
}

/** What `shipfold replan` would plan with. */
export function fieldsOfPlan(plan: unknown) {
  const settings = replanSettings(plan);
  return {
    texts: {
      ...START,
      ...textsOf(PLAN_FIELDS, settings),
      calendar: Object.keys(CALENDARS).find((name) => name in settings) ?? "",
      wholeOrders: plansWholeOrders(settings as PlanSettings) ? "" : "no",
    },
    reading: textsOf([...COLUMN_FIELDS, ...READING_FIELDS], settings),
    rules: rulesSchema.parse(settings),
  };
}
