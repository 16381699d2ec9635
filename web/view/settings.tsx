/** Step 2: a few questions about the shop, with the other settings folded away. */
import { useState } from "preact/hooks";
import type { Problem } from "../../lib/input/errors.ts";
import type { PlannedRegion } from "../../lib/planning/planned.ts";
import { printable } from "../../lib/report/description.ts";
import { counted, roughPercent } from "../../lib/text/figures.ts";
import { AREA, type Field, RULE_FILES, START } from "../state/fields.ts";
import { listIn } from "../state/form.ts";
import { valuesInUse } from "../state/in-use.ts";
import { type RuleFileName, readRules } from "../state/rules.ts";
import type { Shop } from "../state/shop.ts";
import { problemsOf } from "../work/calls.ts";
import { Fields, type Form } from "./fields.tsx";
import { Problems, Step } from "./parts.tsx";

const FILES = (Object.keys(RULE_FILES) as (keyof typeof RULE_FILES)[]).filter((name) => name !== "current");

function RuleFile({ name, shop: { rules, setRules, readingTexts } }: { name: RuleFileName; shop: Shop }) {
  const [problems, setProblems] = useState<Problem[]>([]);
  const { label } = RULE_FILES[name];
  const held = rules[name];
  async function load(file: File) {
    const warnings: Problem[] = [];
    const warn = (message: string) => void warnings.push({ field: "", message });
    try {
      setRules(name, await readRules(name, file, warn, readingTexts.dateOrder), file.name);
      setProblems(warnings);
    } catch (error) {
      setProblems(problemsOf(error));
    }
  }
  function pick() {
    const input = Object.assign(document.createElement("input"), { type: "file" });
    input.onchange = () => input.files?.[0] && load(input.files[0]);
    input.click();
  }
  return (
    <div class="rule-file">
      <span>
        {label} <span class="note">{held ? counted(held.length, "row") : "none"}</span>
      </span>
      <button type="button" aria-label={`Load ${label.toLowerCase()}`} onClick={pick}>
        Load
      </button>
      {held && (
        <button type="button" aria-label={`Clear ${label.toLowerCase()}`} onClick={() => setRules(name, {})}>
          Clear
        </button>
      )}
      <Problems problems={problems} />
    </div>
  );
}

/** The places with most orders can be ticked, and any other typed. */
function Reach({ shop: { held, rules }, form }: { shop: Shop; form: Form }) {
  if (rules.areas) return <p class="note">The areas file says where same-day reaches.</p>;
  const chosen = listIn(form.texts.area ?? "");
  const isSame = (a: string, b: string) => a.toLowerCase() === b.toLowerCase();
  const has = (place: string) => chosen.some((one) => isSame(one, place));
  const toggle = (place: string) =>
    form.set("area", (has(place) ? chosen.filter((one) => !isSame(one, place)) : [...chosen, place]).join("; "));
  if (held?.places.length === 0 && chosen.length === 0)
    return <p class="note">The export gives no place of delivery, so every order counts as within same-day reach.</p>;
  return (
    <fieldset class="places">
      <legend>Where does same-day reach?</legend>
      {held?.places.map(({ place, share }) => (
        <label key={place}>
          <input type="checkbox" checked={has(place)} onChange={() => toggle(place)} /> {printable(place)}{" "}
          <span class="note">{roughPercent(share)}</span>
        </label>
      ))}
      <Fields fields={[AREA]} form={form} />
    </fieldset>
  );
}

export function ShopStep({ shop, region }: { shop: Shop; region: PlannedRegion | undefined }) {
  const { texts, problems, rules, planned, hasOrderIds } = shop;
  const form = { texts, problems, set: shop.setText };
  const inUse = planned && region ? valuesInUse(planned.plan, region) : {};
  const shown = (fields: Field[]) => fields.map((field) => ({ ...field, ...inUse[field.name] }));
  const { Questions: questions, ...folded } = shop.groups;
  const isUnanswered = ({ name, kind }: Field) => kind !== "choice" && (texts[name] ?? "") === (START[name] ?? "");
  const open = questions!.filter(isUnanswered).length;
  return (
    <Step
      number={2}
      title="Your shop"
      brief={open > 0 ? `${counted(open, "question")} to answer` : ""}
      open={problems.length > 0 || shop.demand.status === "failed"}
    >
      {rules.current && (
        <div class="rule-file">
          <span>Following the saved plan{rules.current.firstDay && ` of ${rules.current.firstDay}`}</span>
          <button type="button" onClick={shop.unfollow}>
            Start afresh
          </button>
        </div>
      )}
      <Reach shop={shop} form={form} />
      {!hasOrderIds && <p class="note">The export has no order numbers, so each unit is planned alone.</p>}
      <Fields fields={shown(questions!)} form={form} />
      {Object.entries(folded).map(([title, fields]) => {
        const isFaulty = problems.some(({ field }) => fields.some(({ name }) => name === field));
        return (
          <details key={title} ref={(node) => void (isFaulty && node?.setAttribute("open", ""))}>
            <summary>{title}</summary>
            <Fields fields={shown(fields)} form={form} />
          </details>
        );
      })}
      <details>
        <summary>Rules from files{FILES.some((name) => rules[name]) && " (in use)"}</summary>
        {FILES.map((name) => (
          <RuleFile key={name} name={name} shop={shop} />
        ))}
      </details>
      <p class="note">A blank field uses the value shown in it. Your answers are kept in this browser.</p>
      <button type="button" onClick={shop.reset}>
        Reset the fields
      </button>
    </Step>
  );
}
