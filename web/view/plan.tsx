/** Step 3: the decision, one region at a time, in the report's own sentences and charts. */
import type { PlannedRegion } from "../../lib/planning/planned.ts";
import type { Outcome } from "../../lib/planning/sensitivity.ts";
import { PAGE, regionsTable } from "../../lib/report/describe-plan.ts";
import { tableHtml, verdictHtml } from "../../lib/report/html.ts";
import { guessTable } from "../../lib/report/plan-details.ts";
import { basisHtml, PART_TITLES, regionParts } from "../../lib/report/plan-page.ts";
import { PlanWords } from "../../lib/report/plan-sentences.ts";
import { counted } from "../../lib/text/figures.ts";
import { inPageWords } from "../state/form.ts";
import { type Planned, tryGuesses } from "../state/plan.ts";
import type { Shop } from "../state/shop.ts";
import { type Steps, useWork } from "../state/work.ts";
import { Downloads } from "./downloads.tsx";
import { Items } from "./items.tsx";
import { Html, Status } from "./parts.tsx";

export interface Shown {
  shop: Shop;
  planned: Planned;
  region: PlannedRegion;
  setRegion(region: string): void;
}

/** More would push the items out of sight. */
const OPEN_WARNINGS = 2;

export const partsOf = ({ planned, region }: Shown) =>
  regionParts(planned.plan, region, PAGE, (text) => inPageWords(text));

export function Verdict(shown: Shown) {
  const { shop, planned, region, setRegion } = shown;
  const { plan, tested } = planned;
  const words = new PlanWords(plan);
  const [first, more] = [plan.warnings.slice(0, OPEN_WARNINGS), plan.warnings.slice(OPEN_WARNINGS)];
  return (
    <>
      {plan.regions.length > 1 && (
        <>
          <Html make={() => verdictHtml({ headline: words.headline(), figures: [] })} of={[plan]} />
          <details>
            <summary>Compare the regions</summary>
            <Html make={() => tableHtml(regionsTable(plan, Infinity), 25)} of={[plan]} />
          </details>
          <label class="region">
            Region shown below{" "}
            <select value={region.region} onChange={(event) => setRegion(event.currentTarget.value)}>
              {plan.regions.map((one) => (
                <option key={one.region} value={one.region}>
                  {one.region || "(none)"}
                </option>
              ))}
            </select>
          </label>
        </>
      )}
      <Html make={() => partsOf(shown).verdict([...words.defaultsNote(), ...first], tested)} of={[region]} />
      {more.length > 0 && (
        <details>
          <summary>{counted(more.length, "more warning")}</summary>
          <ul class="warnings">
            {more.map((warning) => (
              <li key={warning}>{inPageWords(warning)}</li>
            ))}
          </ul>
        </details>
      )}
      <Downloads planned={planned} isFinal={shop.isFinal} />
    </>
  );
}

function Guesses({ shop: { isFinal }, planned, region }: Shown) {
  const tryAll = async ({ signal, show, step }: Steps<Outcome[]>) =>
    show(await tryGuesses(planned, region, signal, step("Trying other same-day shares and new demand")));
  const work = useWork(isFinal ? tryAll : undefined, [region, isFinal]);
  return (
    <div class="guesses">
      <Status work={work} />
      {work.fresh && <Html make={() => tableHtml(guessTable(planned.plan, work.value!))} of={[work.value]} />}
    </div>
  );
}

export function Plan(shown: Shown) {
  const { shop, planned, region } = shown;
  const { plan, tested } = planned;
  const parts = partsOf(shown);
  return (
    <div aria-busy={!shop.isFinal}>
      <Verdict {...shown} />
      <Html make={parts.chart} of={[region]} />

      <h3 class="items-title">What to stock</h3>
      <Items
        key={region.region}
        planned={planned}
        region={region}
        rules={shop.rules.items ?? []}
        setRules={(items) => shop.setRules("items", { items: items.length > 0 ? items : undefined })}
      />
      <Html make={parts.changes} of={[region]} />

      {region.stock.length > 0 && <h3 class="title part">{PART_TITLES.figures}</h3>}
      <Html make={parts.figures} of={[region]} />

      {(region.stock.length > 0 || region.bestCapacity !== null) && <h3 class="title part">{PART_TITLES.options}</h3>}
      <Html make={parts.options} of={[region]} />

      <h3 class="title part">{PART_TITLES.trust}</h3>
      {tested ? (
        <Html make={parts.trust} of={[region]} />
      ) : (
        <p class="awaited note">The test on past periods comes next, and may move the figures above.</p>
      )}
      <Guesses {...shown} />

      <details class="part">
        <summary>{PART_TITLES.basis}</summary>
        <Html make={() => basisHtml(plan)} of={[plan]} />
      </details>

      <h3 class="title part">The same plan from a terminal</h3>
      <pre>
        <code>{shop.command}</code>
      </pre>
      <p class="note">Run it in the folder that has the files.</p>
    </div>
  );
}
