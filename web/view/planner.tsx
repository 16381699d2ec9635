/** The main view: orders and settings in, a plan out. */
import { useMemo, useState } from "preact/hooks";
import * as z from "zod";
import { fields } from "../../lib/input/fields.ts";
import { orderFields } from "../../lib/orders/request.ts";
import { planSettingsSchema } from "../../lib/planning/settings.ts";
import { CALENDAR, COLUMN_FIELDS, planGroups, READING_FIELDS, RULE_FILES, START } from "../state/fields.ts";
import { checked, commandFor, valuesOf } from "../state/form.ts";
import { makePlan, type Planned, type Read, readFiles } from "../state/plan.ts";
import { type Rules, rulesSchema } from "../state/rules.ts";
import { textsSchema, useStored } from "../state/stored.ts";
import { useWork, type Work } from "../state/work.ts";
import { Drop } from "./drop.tsx";
import { Problems, Status } from "./parts.tsx";
import { Plan } from "./plan.tsx";
import { Reading } from "./reading.tsx";
import { Settings } from "./settings.tsx";

const orderSchema = fields(orderFields);
const readingSchema = z.object({ files: z.string(), texts: textsSchema });
const storedRulesSchema = z.object({ rules: rulesSchema, files: textsSchema });

export function Planner() {
  const [files, setFiles] = useState<File[]>([]);
  const [texts, setTexts] = useStored("settings", textsSchema, START);
  const [reading, setReading] = useStored("reading", readingSchema, { files: "", texts: {} });
  const [{ rules, files: ruleFiles }, setStoredRules] = useStored("rules", storedRulesSchema, { rules: {}, files: {} });

  function choose(chosen: File[]) {
    // A column or a date order that was right for one export could make another be misread.
    const names = JSON.stringify(chosen.map(({ name }) => name));
    setReading((before) => (before.files === names ? before : { files: names, texts: {} }));
    setFiles(chosen);
  }
  const setRules = (name: keyof Rules, given: Rules, file = RULE_FILES[name].file) =>
    setStoredRules((before) => ({
      rules: { ...before.rules, [name]: given[name] },
      files: { ...before.files, [name]: file },
    }));

  const how = valuesOf([...COLUMN_FIELDS, ...READING_FIELDS], reading.texts);
  const options = useMemo(() => checked(orderSchema, how.values, how.problems), [JSON.stringify(how)]);
  const planFields = Object.values(planGroups(texts)).flat();
  const typed = valuesOf(
    planFields.filter((field) => field !== CALENDAR),
    texts,
  );
  const settings = useMemo(
    () => checked(planSettingsSchema, { ...typed.values, ...rules }, typed.problems),
    [JSON.stringify(typed), rules],
  );

  const read = useWork<Read>(
    files.length > 0 && options.value ? (steps) => readFiles(files, options.value!, steps) : undefined,
    [files, options],
  );
  const orders = read.fresh ? read.value?.orders : undefined;
  const work: Work<Planned> = useWork<Planned>(
    orders && settings.value && ((steps) => makePlan(orders, settings.value!, work.value, steps)),
    [orders, settings],
  );

  const inUse = (Object.keys(RULE_FILES) as (keyof Rules)[]).filter((name) => rules[name]);
  const command = commandFor(
    files.map(({ name }) => name),
    {
      ...typed.values,
      ...how.values,
      ...Object.fromEntries(inUse.map((name) => [name, ruleFiles[name] ?? RULE_FILES[name].file])),
      out: "plan.json",
    },
  );
  const hasBox = (field: string) => planFields.some(({ name }) => name === field);
  const planned = orders && work.value?.orders === orders ? work.value : undefined;

  return (
    <>
      <Drop files={files} choose={choose} />
      <Status work={read} />
      {files.length > 0 && read.value && (
        <Reading
          read={read.fresh ? read.value : { columns: read.value.columns }}
          refused={read.status === "failed" || !options.value}
          form={{
            texts: reading.texts,
            problems: options.problems,
            set: (name, text) => setReading((before) => ({ ...before, texts: { ...before.texts, [name]: text } })),
          }}
        />
      )}
      <div class="sides">
        <Settings
          form={{
            texts,
            problems: settings.problems,
            set: (name, text) => setTexts((before) => ({ ...before, [name]: text })),
          }}
          rules={rules}
          setRules={setRules}
          reset={() => setTexts(() => START)}
        />
        <div class="result">
          <div class="standing">
            <Problems problems={settings.problems.filter(({ field }) => !hasBox(field))} />
            <Status work={work} />
            {planned && !work.fresh && work.status !== "running" && (
              <p class="status">The plan below is for earlier settings.</p>
            )}
          </div>
          {planned && (
            <Plan
              planned={planned}
              isFinal={work.fresh && planned.tested}
              command={command}
              rules={rules.items ?? []}
              setRules={(items) => setRules("items", { items: items.length > 0 ? items : undefined })}
            />
          )}
          {files.length === 0 && <p class="note">The plan will appear here, and will follow the settings.</p>}
        </div>
      </div>
    </>
  );
}
