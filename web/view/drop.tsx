/** Taking files: from a button, or dropped anywhere on the page. */
import { useEffect, useRef, useState } from "preact/hooks";
import type { Problem } from "../../lib/input/errors.ts";
import { printable } from "../../lib/report/description.ts";
import { problemsOf } from "../work/calls.ts";

/** Runs an action, and keeps what was wrong with the last. */
export function useAttempt() {
  const [problems, setProblems] = useState<Problem[]>([]);
  async function attempt(action: () => unknown) {
    try {
      setProblems([]);
      await action();
    } catch (error) {
      setProblems(problemsOf(error));
    }
  }
  return { problems, attempt };
}

/** While there is a `take`, files that are dropped go to it. */
export function useDrop(take: ((files: File[]) => void) | false): void {
  const latest = useRef(take);
  latest.current = take;
  useEffect(() => {
    const handle = (event: DragEvent) => {
      if (!latest.current || !event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("over", event.type === "dragover");
      if (event.type === "drop" && event.dataTransfer.files.length > 0) latest.current([...event.dataTransfer.files]);
    };
    const control = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, handle, control);
    return () => control.abort();
  }, []);
}

interface Props {
  label: string;
  take(files: File[]): void;
  /** What has been chosen, or else what to choose. */
  note?: string | undefined;
  multiple?: boolean;
  isMain?: boolean;
}

export function FileButton({ label, take, note, multiple = false, isMain = false }: Props) {
  return (
    <div class="file">
      <label class={`button ${isMain ? "main" : ""}`}>
        {label}
        <input
          type="file"
          multiple={multiple}
          class="unseen"
          onChange={({ currentTarget }) => {
            if (currentTarget.files?.length) take([...currentTarget.files]);
            currentTarget.value = "";
          }}
        />
      </label>
      {note && <span class="note">{printable(note)}</span>}
    </div>
  );
}
