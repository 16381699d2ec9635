/** The page's orders, settings and plan, which all its views share. */
import { useMemo, useState } from "preact/hooks";
import * as z from "zod";
import { InputError, inFile } from "../../lib/input/errors.ts";
import { fields } from "../../lib/input/fields.ts";
import { LIMITS } from "../../lib/limits.ts";
import { areaFields } from "../../lib/orders/area-fields.ts";
import { byText } from "../../lib/orders/columns.ts";
import { orderFields } from "../../lib/orders/request.ts";
import { planFields, planSettingsSchema } from "../../lib/planning/settings.ts";
import {
  AREA,
  CALENDAR,
  COLUMN_FIELDS,
  planGroups,
  READING_FIELDS,
  RULE_FILES,
  SAMPLE,
  SERVING,
  START,
  type Texts,
} from "./fields.ts";
import { checked, commandFor, valuesOf } from "./form.ts";
import { learnDemand, makePlan, type Orders, type Planned, type Read, readFiles } from "./plan.ts";
import { type Rules, rulesSchema } from "./rules.ts";
import { fieldsOfPlan, readPlan } from "./saved.ts";
import { textsSchema, useStored } from "./stored.ts";
import { useWork, type Work } from "./work.ts";

const orderSchema = fields(orderFields);
const knownSchema = z.object({ ...areaFields, closed: planFields.closed, stockOuts: planFields.stockOuts });
const readingSchema = z.object({ files: z.string(), texts: textsSchema });
const storedRulesSchema = z.object({ rules: rulesSchema, files: textsSchema });
const NO_RULES: z.output<typeof storedRulesSchema> = { rules: {}, files: {} };
const NO_READING = { files: "", texts: {} };
const SAMPLE_FILE = "baskets.csv";

/** What is typed and loaded. The sample has settings of its own, which leave the stored ones alone. */
function useInputs() {
  const [{ files, isSample }, setOrders] = useState({ files: [] as File[], isSample: false });
  const texts = useStored("settings", textsSchema, START, isSample ? SAMPLE : undefined);
  const reading = useStored("reading", readingSchema, NO_READING, isSample ? NO_READING : undefined);
  const rules = useStored("rules", storedRulesSchema, NO_RULES, isSample ? NO_RULES : undefined);
  return {
    files,
    isSample,
    texts: texts.value,
    readingTexts: reading.value.texts as Texts,
    rules: rules.value.rules,
    ruleFiles: rules.value.files,
    setText: (name: string, text: string) => texts.change((before) => ({ ...before, [name]: text })),
    setReading: (name: string, text: string) =>
      reading.change((before) => ({ ...before, texts: { ...before.texts, [name]: text } })),
    setRules: (name: keyof Rules, given: Rules, file = RULE_FILES[name].file) =>
      rules.change((before) => ({
        rules: { ...before.rules, [name]: given[name] },
        files: { ...before.files, [name]: file },
      })),
    unfollow() {
      rules.change((before) => ({ ...before, rules: { ...before.rules, current: undefined } }));
      texts.change((before) => ({ ...before, moveCost: "", learnShare: "" }));
    },
    reset: () => texts.change(() => START),

    choose(given: File[], isFollowing = !isSample && rules.value.rules.current !== undefined) {
      if (given.length > LIMITS.orderFiles)
        throw new InputError(
          `That is ${given.length} files, and the limit is ${LIMITS.orderFiles}. Put them in one zip file.`,
        );
      const chosen = given.toSorted((a, b) => byText(a.name, b.name));
      // A column or a date order that was right for one export could make another be misread, unless it is the same shop's next.
      const names = JSON.stringify(chosen.map(({ name }) => name));
      reading.store((before) => ({ files: names, texts: isFollowing || before.files === names ? before.texts : {} }));
      setOrders({ files: chosen, isSample: false });
    },
    async trySample() {
      const response = await fetch(SAMPLE_FILE).catch(() => undefined);
      if (!response?.ok) throw new InputError("The sample could not be loaded. Reload the page.");
      setOrders({ files: [new File([await response.blob()], SAMPLE_FILE)], isSample: true });
    },
    /** Takes every setting from a saved plan, and that plan as the current one. */
    async follow(file: File) {
      const plan = await readPlan(file);
      const saved = await inFile(file.name, Promise.resolve(plan).then(fieldsOfPlan));
      texts.store(() => saved.texts);
      reading.store((before) => ({ ...before, texts: saved.reading }));
      rules.store(() => ({ rules: saved.rules, files: { current: file.name } }));
      setOrders((before) => ({ ...before, isSample: false }));
    },
  };
}

export function useShop() {
  const inputs = useInputs();
  const { files, texts, readingTexts, rules, ruleFiles } = inputs;
  const { areas, ...planRules } = rules;

  const how = valuesOf([...COLUMN_FIELDS, ...READING_FIELDS], readingTexts);
  const options = useMemo(() => checked(orderSchema, how.values, how.problems), [JSON.stringify(how)]);
  const read = useWork<Read>(
    files.length > 0 && options.value ? (steps) => readFiles(files, options.value!, steps) : undefined,
    [files, options],
  );
  const held = read.fresh ? read.value?.held : undefined;

  const hasOrderIds = held?.files.some(({ columns }) => columns.order) ?? true;
  const isWhole = hasOrderIds && texts.wholeOrders !== "no";
  const groups = planGroups(texts, isWhole);
  const typed = valuesOf(
    Object.values(groups).flatMap((group) => group.filter((field) => field !== CALENDAR && field !== SERVING)),
    texts,
  );
  if (isWhole) typed.values.wholeOrders = true;
  const settings = useMemo(
    () => checked(planSettingsSchema, { ...typed.values, ...planRules }, typed.problems),
    [JSON.stringify(typed), rules],
  );

  const reach = areas ? {} : valuesOf([AREA], texts).values;
  const known = useMemo(
    () => checked(knownSchema, { ...reach, areas, closed: typed.values.closed, stockOuts: rules.stockOuts }, []),
    [JSON.stringify([reach, typed.values.closed]), areas, rules.stockOuts],
  );
  const demand = useWork<Orders>(held && known.value && ((steps) => learnDemand(held, known.value!, steps)), [
    held,
    known,
  ]);
  const orders = demand.fresh ? demand.value : undefined;
  const work: Work<Planned> = useWork<Planned>(
    orders && settings.value && ((steps) => makePlan(orders, settings.value!, work.value, steps)),
    [orders, settings],
  );
  const planned = held && work.value?.orders.reader === held.reader ? work.value : undefined;

  // A saved plan holds its own rules, so only those loaded since are named.
  const isReplan = rules.current !== undefined && typed.values.learnShare === true;
  const fileOf = (name: keyof Rules) => ruleFiles[name] ?? (isReplan ? undefined : RULE_FILES[name].file);
  const named = (Object.keys(RULE_FILES) as (keyof Rules)[]).filter(
    (name) => rules[name] && fileOf(name) && !(isReplan && name === "current"),
  );
  const command = commandFor(
    isReplan ? "replan" : "plan",
    [...(isReplan ? [fileOf("current")!] : []), ...files.map(({ name }) => name)],
    {
      ...reach,
      ...typed.values,
      ...how.values,
      ...Object.fromEntries(named.map((name) => [name, fileOf(name)!])),
      out: "plan.json",
    },
  );

  return {
    ...inputs,
    groups,
    hasOrderIds,
    read,
    held,
    demand,
    work,
    planned,
    command,
    /** Whether the plan is tested, and for the settings now on show. */
    isFinal: work.fresh && planned?.tested === true,
    readingProblems: options.problems,
    problems: [...known.problems.filter(({ field }) => field !== "closed"), ...settings.problems],
  };
}

export type Shop = ReturnType<typeof useShop>;
