import { useState } from "preact/hooks";
import { planFileText, plannedStockCsv } from "../../lib/planning/result.ts";
import { detailedRegions, planPage } from "../../lib/report/plan-page.ts";
import { itemRulesCsv } from "../../lib/settings/rule-files.ts";
import { stockOutsCsv } from "../../lib/settings/stock-outs.ts";
import { type Planned, tryGuesses } from "../state/plan.ts";
import { useAttempt } from "./drop.tsx";
import { download, Problems } from "./parts.tsx";

async function reportOf(planned: Planned): Promise<string> {
  const { signal } = new AbortController();
  for (const region of detailedRegions(planned.plan)) await tryGuesses(planned, region, signal, () => {});
  return planPage(planned.plan, planned.guesses);
}

export function Downloads({ planned, isFinal }: { planned: Planned; isFinal: boolean }) {
  const { plan } = planned;
  const { problems, attempt } = useAttempt();
  const [making, setMaking] = useState("");
  const outs = (plan.settings?.stockOuts ?? []).map((row) => ({ ...row, name: "" }));
  const files: [label: string, name: string, type: string, make: false | (() => string | Promise<string>)][] = [
    ["Plan (JSON)", "plan.json", "application/json", () => planFileText(plan)],
    ["Report (HTML)", "plan.html", "text/html", () => reportOf(planned)],
    ["Stock (CSV)", "stock.csv", "text/csv", () => plannedStockCsv(plan)],
    ["Item rules (CSV)", "item-rules.csv", "text/csv", plan.items.length > 0 && (() => itemRulesCsv(plan.items))],
    ["Gaps (CSV)", "stock-outs.csv", "text/csv", outs.length > 0 && (() => stockOutsCsv(outs))],
  ];
  async function save(name: string, type: string, make: () => string | Promise<string>) {
    setMaking(name);
    await attempt(async () => download(name, type, await make()));
    setMaking("");
  }
  return (
    <div class="buttons downloads">
      <strong>Download</strong>
      {files.map(
        ([label, name, type, make]) =>
          make && (
            <button
              key={name}
              type="button"
              aria-label={`Download ${label}`}
              disabled={!isFinal || making === name}
              onClick={() => save(name, type, make)}
            >
              {making === name ? "Preparing…" : label}
            </button>
          ),
      )}
      <Problems problems={problems} />
    </div>
  );
}
