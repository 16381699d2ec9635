import { useId } from "preact/hooks";
import type { Problem } from "../../lib/input/errors.ts";
import { nameOfWeekday, WEEKDAYS } from "../../lib/locker/calendar.ts";
import { type Field, START, type Texts } from "../state/fields.ts";
import { Problems } from "./parts.tsx";

export interface Form {
  texts: Texts;
  problems: Problem[];
  set(name: string, text: string): void;
  /** The fields that messages may name, where they are not the planner's. */
  fields?: Field[];
}

function Weekdays({ label, text, set }: { label: string; text: string; set(text: string): void }) {
  const has = (day: string) => text.split(",").includes(day);
  return (
    <fieldset class="weekdays">
      <legend>{label}</legend>
      {WEEKDAYS.map((day) => (
        <label key={day}>
          <input
            type="checkbox"
            aria-label={nameOfWeekday(day)}
            checked={has(day)}
            onChange={() => set(WEEKDAYS.filter((one) => has(one) !== (one === day)).join())}
          />
          {nameOfWeekday(day).slice(0, 3)}
        </label>
      ))}
    </fieldset>
  );
}

function Box({ field, form }: { field: Field; form: Form }) {
  const { name, label, kind, unit, blank, source, hint, options = [] } = field;
  const id = useId();
  const text = form.texts[name] ?? "";
  const origin = text === "" ? source : name === "lockerCapacity" && text === START[name] && !form.fields && "default";
  const set = (next: string) => form.set(name, next);
  const problems = form.problems.filter((problem) => problem.field === name);
  const shared = { id, value: text, "aria-invalid": problems.length > 0, "aria-describedby": `${id}-unit ${id}-about` };
  const control = () => {
    if (kind === "weekdays") return <Weekdays label={label} text={text} set={set} />;
    if (kind === "flag")
      return (
        <label class="flag">
          <input type="checkbox" checked={text !== ""} onChange={() => set(text ? "" : "on")} /> {label}
        </label>
      );
    return (
      <>
        <label for={id}>{label}</label>
        {kind === "choice" ? (
          <select
            {...shared}
            value={options.some(([value]) => value === text) ? text : ""}
            onChange={(event) => set(event.currentTarget.value)}
          >
            {options.map(([value, shown]) => (
              <option key={value} value={value}>
                {shown}
              </option>
            ))}
          </select>
        ) : (
          <input
            {...shared}
            {...(kind === "date" ? { type: "date" as const } : { type: "text" as const })}
            inputMode={kind === "number" || kind === "percent" ? "decimal" : "text"}
            autocomplete="off"
            placeholder={blank}
            onInput={(event) => set(event.currentTarget.value)}
          />
        )}
        <span class="note unit" id={`${id}-unit`}>
          {unit} {origin && <span class="mark">{origin}</span>}
        </span>
      </>
    );
  };
  return (
    <div class={`field ${kind}-field`}>
      {control()}
      <div class="about" id={`${id}-about`}>
        {hint && <span class="note">{hint}</span>}
        <Problems problems={problems} fields={form.fields} />
      </div>
    </div>
  );
}

export const Fields = ({ fields, form }: { fields: Field[]; form: Form }) => (
  <div class="fields">
    {fields.map((field) => (
      <Box key={field.name} field={field} form={form} />
    ))}
  </div>
);
