import { useState } from "preact/hooks";
import type { Problem } from "../../lib/input/errors.ts";
import { counted } from "../../lib/text/figures.ts";
import { planGroups, RULE_FILES } from "../state/fields.ts";
import { type Rules, readRules } from "../state/rules.ts";
import { problemsOf } from "../work/calls.ts";
import { Fields, type Form } from "./fields.tsx";
import { Problems } from "./parts.tsx";

interface Props {
  form: Form;
  rules: Rules;
  /** With the name of the file that they came from. */
  setRules(name: keyof Rules, rules: Rules, file?: string): void;
  reset(): void;
}

function RuleFile({ name, rules, setRules }: { name: keyof Rules } & Pick<Props, "rules" | "setRules">) {
  const [problems, setProblems] = useState<Problem[]>([]);
  const { label } = RULE_FILES[name];
  const held = rules[name];
  async function load(file: File) {
    const warnings: Problem[] = [];
    try {
      setRules(name, await readRules(name, file, (message) => warnings.push({ field: "", message })), file.name);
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
        {label} <span class="note">{Array.isArray(held) ? counted(held.length, "row") : held ? "loaded" : "none"}</span>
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

/** On a phone the groups start closed, so that the plan is not far below. */
const IS_WIDE = matchMedia("(min-width: 960px)").matches;

export function Settings({ form, rules, setRules, reset }: Props) {
  const groups = Object.entries(planGroups(form.texts));
  return (
    <aside aria-label="Settings">
      {groups.map(([title, fields], at) => {
        const isFaulty = form.problems.some(({ field }) => fields.some(({ name }) => name === field));
        return (
          <details
            key={title}
            ref={(node) => void (isFaulty && node?.setAttribute("open", ""))}
            open={at === 0 || (IS_WIDE && at < 3)}
          >
            <summary>{title}</summary>
            <Fields fields={fields} form={form} />
          </details>
        );
      })}
      <details>
        <summary>Rules from files{Object.values(rules).some(Boolean) && " (in use)"}</summary>
        {(Object.keys(RULE_FILES) as (keyof Rules)[]).map((name) => (
          <RuleFile key={name} name={name} rules={rules} setRules={setRules} />
        ))}
      </details>
      <p class="note">A blank field takes the default shown in it. Settings are kept in this browser.</p>
      <button type="button" onClick={reset}>
        Reset the fields
      </button>
    </aside>
  );
}
