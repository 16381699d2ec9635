/** Small parts that every view uses. */
import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import type { Problem } from "../../lib/input/errors.ts";
import { printable } from "../../lib/report/description.ts";
import type { Field } from "../state/fields.ts";
import { inPageWords } from "../state/form.ts";
import type { Work } from "../state/work.ts";

/** HTML from lib/report, which escapes every text. It is made again only when one of `of` changes. */
export function Html({ make, of }: { make: () => string; of: unknown[] }) {
  return <div dangerouslySetInnerHTML={{ __html: useMemo(make, of) }} />;
}

export function Problems({ problems, fields }: { problems: Problem[]; fields?: Field[] }) {
  if (problems.length === 0) return null;
  return (
    <div class="problem" role="alert">
      {problems.slice(0, 8).map(({ message }) => (
        <p key={message}>{printable(inPageWords(message, fields))}</p>
      ))}
    </div>
  );
}

/** Progress with a way to cancel, or why the work did not end. */
export function Status({ work, fields }: { work: Work<unknown>; fields?: Field[] }) {
  const { status, label = "Working", share } = work;
  if (status === "failed") return <Problems problems={work.problems} fields={fields} />;
  if (status !== "running" && status !== "cancelled") return null;
  const running = status === "running";
  return (
    <div class="status">
      <span role="status">{running ? `${label}…` : "Cancelled."}</span>
      {running && <progress aria-label={label} {...(share !== undefined && { value: share })} />}
      <button type="button" onClick={running ? work.cancel : work.retry}>
        {running ? "Cancel" : "Start again"}
      </button>
    </div>
  );
}

/** On a phone the steps start closed, so that the decision is on the first screen. */
const IS_WIDE = matchMedia("(min-width: 960px)").matches;

/** `open` opens it, for a fault that is inside. `brief` says how it stands. */
export function Step(props: {
  number: number;
  title: string;
  brief: string;
  open: boolean;
  children: ComponentChildren;
}) {
  return (
    <details class="panel" open={IS_WIDE} ref={(node) => void (props.open && node?.setAttribute("open", ""))}>
      <summary>
        <h2 class="step">
          <span>{props.number}</span> {props.title}
        </h2>{" "}
        <span class="note">{printable(props.brief)}</span>
      </summary>
      {props.children}
    </details>
  );
}

export function download(name: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: `${type};charset=utf-8` }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
