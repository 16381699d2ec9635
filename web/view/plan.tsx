/** A plan, one region at a time, in the report's own sentences and charts. */
import { useState } from "preact/hooks";
import type { PlannedRegion } from "../../lib/planning/planned.ts";
import { planFileText, plannedStockCsv } from "../../lib/planning/result.ts";
import { guessesFor, type Outcome } from "../../lib/planning/sensitivity.ts";
import { bestFirst, describeBasis, describeRegion, regionsTable, TERMINAL } from "../../lib/report/describe-plan.ts";
import { notesHtml, tableHtml, verdictHtml } from "../../lib/report/html.ts";
import { guessTable } from "../../lib/report/plan-details.ts";
import { backtestHtml, optionsHtml, planPage } from "../../lib/report/plan-page.ts";
import { PlanWords } from "../../lib/report/plan-sentences.ts";
import { itemRulesCsv } from "../../lib/settings/rule-files.ts";
import type { ItemRule } from "../../lib/settings/rules.ts";
import { inPageWords } from "../state/form.ts";
import { type Planned, regionInput } from "../state/plan.ts";
import { counting, type Steps, useWork } from "../state/work.ts";
import { solve } from "../work/pool.ts";
import { Items } from "./items.tsx";
import { download, Html, Status } from "./parts.tsx";

interface Props {
  planned: Planned;
  /** Whether it is tested, and for the settings now on show. */
  isFinal: boolean;
  command: string;
  rules: ItemRule[];
  setRules(rules: ItemRule[]): void;
}

function verdictOf({ plan, tested }: Planned, region: PlannedRegion): string {
  const description = describeRegion(plan, region, TERMINAL, tested);
  const warnings = [...new PlanWords(plan).defaultsNote(), ...plan.warnings];
  const onPage = (texts: string[] = []) => texts.map((text) => inPageWords(text));
  return verdictHtml({ ...description, lead: onPage(description.lead), warnings: onPage(warnings) });
}

function Guesses({ planned, region, isFinal }: Pick<Props, "planned" | "isFinal"> & { region: PlannedRegion }) {
  async function tryAll({ signal, show, step }: Steps<Outcome[]>) {
    const folds = planned.folds.filter((fold) => fold.region === region.region);
    const outcomes = guessesFor(planned.plan, region).map((guess) =>
      solve("outcome", { ...regionInput(planned, region.region), rest: [folds, guess] }, { signal, urgent: false }),
    );
    show(await counting(outcomes, step("Trying other same-day shares and new demand")));
  }
  const work = useWork(isFinal ? tryAll : undefined, [region, isFinal]);
  return (
    <div class="guesses">
      <Status work={work} />
      {work.fresh && <Html make={() => tableHtml(guessTable(planned.plan, work.value!))} of={[work.value]} />}
    </div>
  );
}

function Downloads({ planned: { plan }, isFinal }: Pick<Props, "planned" | "isFinal">) {
  const files: [label: string, name: string, type: string, make: () => string][] = [
    ["Plan (JSON)", "plan.json", "application/json", () => planFileText(plan)],
    ["Stock (CSV)", "stock.csv", "text/csv", () => plannedStockCsv(plan)],
    ["Item rules (CSV)", "item-rules.csv", "text/csv", () => itemRulesCsv(plan.items)],
    ["Report (HTML)", "plan.html", "text/html", () => planPage(plan)],
  ];
  return (
    <div class="buttons downloads">
      <strong>Download</strong>
      {files.map(([label, name, type, make]) => (
        <button
          key={name}
          type="button"
          aria-label={`Download ${label}`}
          disabled={!isFinal}
          onClick={() => download(name, type, make())}
        >
          {label}
        </button>
      ))}
    </div>
  );
}

export function Plan({ planned, isFinal, command, rules, setRules }: Props) {
  const { plan, tested } = planned;
  const [chosen, setChosen] = useState(() => bestFirst(plan)[0]!.region);
  const region = plan.regions.find((one) => one.region === chosen) ?? plan.regions[0]!;
  const overview = () =>
    verdictHtml({ headline: new PlanWords(plan).headline(), figures: [] }) + tableHtml(regionsTable(plan, Infinity), 8);
  return (
    <section aria-label="Plan" aria-busy={!isFinal}>
      {plan.regions.length > 1 && (
        <>
          <Html make={overview} of={[plan]} />
          <label class="part region">
            Region shown below{" "}
            <select value={region.region} onChange={(event) => setChosen(event.currentTarget.value)}>
              {plan.regions.map((one) => (
                <option key={one.region} value={one.region}>
                  {one.region || "(none)"}
                </option>
              ))}
            </select>
          </label>
        </>
      )}
      <Html make={() => verdictOf(planned, region)} of={[region]} />
      <Downloads planned={planned} isFinal={isFinal} />

      <h2 class="title part">How far to trust it</h2>
      {tested ? (
        <Html make={() => backtestHtml(plan, region)} of={[region]} />
      ) : (
        <p class="awaited note">The test on past periods comes next, and may move the figures above.</p>
      )}
      <Guesses planned={planned} region={region} isFinal={isFinal} />

      <h2 class="title part">Other lockers and calendars</h2>
      <Html make={() => optionsHtml(plan, region)} of={[region]} />

      <h2 class="title part">Items</h2>
      <Items key={region.region} planned={planned} region={region} rules={rules} setRules={setRules} />

      <h2 class="title part">The same plan from a terminal</h2>
      <pre>
        <code>{command}</code>
      </pre>
      <p class="note">Run it in the folder that has the orders{rules.length > 0 && " and the item rules"}.</p>
      <Html make={() => notesHtml(describeBasis(plan).notes)} of={[plan]} />
    </section>
  );
}
