/** One item opened: why it is in or out, its sales, the worth of its units, and its rule. */
import { useState } from "preact/hooks";
import { fields } from "../../lib/input/fields.ts";
import type { PlannedRegion } from "../../lib/planning/planned.ts";
import type { Chart } from "../../lib/report/chart.ts";
import { chartHtml } from "../../lib/report/html.ts";
import { salesChart, unitChart } from "../../lib/report/plan-details.ts";
import { PlanWords, whyStocked } from "../../lib/report/plan-sentences.ts";
import { itemRuleSchema } from "../../lib/settings/rules.ts";
import { capitalised } from "../../lib/text/figures.ts";
import { number } from "../state/fields.ts";
import { checked, valuesOf } from "../state/form.ts";
import type { Row } from "../state/item-rows.ts";
import { type Planned, regionInput } from "../state/plan.ts";
import type { Bounds } from "../state/rules.ts";
import { useWork } from "../state/work.ts";
import { solve } from "../work/pool.ts";
import { Fields } from "./fields.tsx";
import { Html, Problems } from "./parts.tsx";

const PIN = [number("minStock", { label: "Keep at least", unit: "units" })];
const pinSchema = fields({ minStock: itemRuleSchema.shape.minStock.unwrap() });

interface Props {
  planned: Planned;
  region: PlannedRegion;
  row: Row;
  bound(bounds: Bounds): void;
}

export function ItemDetail({ planned, region, row, bound }: Props) {
  const { sku, stock, stockTarget: target, rule } = row;
  const { plan, orders } = planned;
  const [texts, setTexts] = useState({ minStock: String(rule?.minStock || target || (rule?.packSize ?? 1)) });
  const { values, problems } = valuesOf(PIN, texts);
  const pin = checked(pinSchema, values, problems);
  const charts = useWork<Chart[]>(
    async ({ signal, show }) => {
      const [weeks, steps] = await Promise.all([
        orders.reader.call("sales", { region: region.region, sku }),
        solve("unitWorth", { ...regionInput(planned, region.region), rest: [region, sku] }, { signal }),
      ]);
      show([...salesChart(weeks), ...unitChart(steps, target, plan.currency)]);
    },
    [region],
  );
  const isOut = rule?.maxStock === 0;
  const { monthly } = new PlanWords(plan);
  const role =
    stock?.aloneGain === undefined
      ? ""
      : ` After its holding, it earns ${monthly(stock.aloneGain)} a month from orders for it alone, and ${monthly(stock.gainAtStake!)} would be lost without it.`;
  const why = stock
    ? `${capitalised(whyStocked(stock))}.${role}`
    : isOut
      ? "Its rule keeps it out."
      : "It is not stocked: the space earns more with other items, or it would not cover its holding.";
  const pinned = ({ minStock }: { minStock: number }) => ({
    minStock,
    maxStock: rule?.maxStock ? Math.max(rule.maxStock, minStock) : undefined,
  });
  return (
    <>
      <p>{why}</p>
      <div class="buttons">
        <Fields
          fields={PIN}
          form={{ texts, problems: pin.problems, fields: PIN, set: (_, minStock) => setTexts({ minStock }) }}
        />
        <button type="button" disabled={!pin.value} onClick={() => bound(pinned(pin.value!))}>
          Pin
        </button>
        <button type="button" onClick={() => bound({ maxStock: 0 })}>
          Keep out
        </button>
        <button type="button" disabled={!rule?.minStock && rule?.maxStock === undefined} onClick={() => bound({})}>
          Let the plan decide
        </button>
      </div>
      <Problems problems={charts.problems} />
      <Html make={() => (charts.value ?? []).map(chartHtml).join("")} of={[charts.value]} />
    </>
  );
}
