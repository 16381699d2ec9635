/** The thesis's one item, with a truck of its own. */
import { useMemo } from "preact/hooks";
import { InputError } from "../../lib/input/errors.ts";
import { ITEM_FIELDS, type Item, type ItemField, itemSchema } from "../../lib/item.ts";
import { describeJob } from "../../lib/report/describe.ts";
import { FIELD_LABELS, unitOf } from "../../lib/report/describe-inputs.ts";
import { descriptionHtml } from "../../lib/report/html.ts";
import { chartsOf } from "../../lib/report/job-charts.ts";
import { speaking, TIME_UNITS, type Units } from "../../lib/text/units.ts";
import { choice, type Field, number, type Texts, text } from "../state/fields.ts";
import { checked, valuesOf } from "../state/form.ts";
import { textsSchema, useStored } from "../state/stored.ts";
import { useWork } from "../state/work.ts";
import type { Output } from "../work/calls.ts";
import { problemsOf } from "../work/calls.ts";
import { solve } from "../work/pool.ts";
import type { SolverApi } from "../work/solver.ts";
import { Fields } from "./fields.tsx";
import { Html, Status } from "./parts.tsx";

/** The thesis's Table 4.1. */
const START: Texts = {
  regularMargin: "5",
  premiumMargin: "6",
  regularDemand: "20",
  regularDemandWithPremium: "20",
  premiumDemand: "15",
  shipmentCost: "100",
  holdingCost: "1",
  promisedTime: "8",
  truckCapacity: "150",
  swept: "holdingCost",
  timeUnit: "day",
};

const schema = itemSchema(ITEM_FIELDS);
const SWEPT = choice("swept", Object.fromEntries(ITEM_FIELDS.map((name) => [name, FIELD_LABELS[name]])), {
  label: "Field to vary",
});
const UNITS = [choice("timeUnit", Object.fromEntries(TIME_UNITS.map((unit) => [unit, unit]))), text("currency")];

function Job({ request, units, fields }: { request: object | undefined; units: Units; fields: Field[] }) {
  const work = useWork<Output<SolverApi, "job">>(
    request &&
      (async ({ signal, show }) => {
        try {
          show(await solve("job", request, { signal }));
        } catch (error) {
          throw new InputError(
            problemsOf(error).map((one) => ({ ...one, message: one.message.replace(/\bitem\.(?=\w)/g, "") })),
          );
        }
      }),
    [JSON.stringify(request)],
  );
  const html = () => {
    const { request, result } = work.value!;
    return descriptionHtml(describeJob(request, result, units), chartsOf(request, result, units));
  };
  return (
    <>
      <div class="standing">
        <Status work={work} fields={fields} />
        {work.status === "idle" && <p class="status">Correct the fields that are marked.</p>}
      </div>
      {work.value && (work.fresh || work.status === "running") && (
        <Html make={html} of={[work.value, units.currency, units.timeUnit]} />
      )}
    </>
  );
}

function sweepOf(item: Item, field: ItemField) {
  const reach = 2.5 * Math.abs(item[field]) || 10;
  const from = field === "promisedTime" || field === "truckCapacity" ? reach / 50 : Math.min(0, 2 * item[field]);
  return { kind: "sweep", item, field, from, to: reach, points: 201 };
}

export function OneItem() {
  const { value: texts, change: setTexts } = useStored("item", textsSchema, START);
  const units = {
    currency: texts.currency?.trim().slice(0, 8) || undefined,
    timeUnit: TIME_UNITS.find((unit) => unit === texts.timeUnit),
  };
  const fields = ITEM_FIELDS.map((name) =>
    number(name, { label: FIELD_LABELS[name], unit: unitOf(name, speaking(units)) }),
  );
  const typed = valuesOf(fields, texts);
  const { value: item, problems } = useMemo(
    () => checked(schema, typed.values, typed.problems),
    [JSON.stringify(typed)],
  );
  const form = {
    texts,
    problems,
    fields,
    set: (name: string, next: string) => setTexts((before) => ({ ...before, [name]: next })),
  };
  const swept = ITEM_FIELDS.find((name) => name === texts.swept) ?? "holdingCost";
  const shared = { units, fields };
  return (
    <div class="sides">
      <aside class="one-item" aria-label="The item">
        <p class="note">
          One item with a truck and a locker of its own, as in the thesis. For many items on one truck, plan from
          orders.
        </p>
        <Fields fields={[...fields, ...UNITS]} form={form} />
        <button type="button" onClick={() => setTexts(() => START)}>
          Back to the thesis's item
        </button>
      </aside>
      <div class="result">
        <h2 class="title">If orders come steadily</h2>
        <Job request={item && { kind: "cycle", item }} {...shared} />
        <h2 class="title part">As one field varies</h2>
        <Fields fields={[SWEPT]} form={form} />
        <Job request={item && sweepOf(item, swept)} {...shared} />
        <h2 class="title part">If orders come at random</h2>
        <Job request={item && { kind: "recommend", item, adaptive: true }} {...shared} />
      </div>
    </div>
  );
}
