import { useEffect, useState } from "preact/hooks";
import { InputError, type Problem } from "../../lib/input/errors.ts";
import { LIMITS } from "../../lib/limits.ts";
import { byText } from "../../lib/orders/columns.ts";
import { someOf } from "../../lib/text/figures.ts";
import { problemsOf } from "../work/calls.ts";
import { Problems } from "./parts.tsx";

async function sample(): Promise<File[]> {
  const response = await fetch("shop.csv").catch(() => undefined);
  if (!response?.ok) throw new InputError("The sample could not be loaded. Reload the page.");
  return [new File([await response.blob()], "shop.csv")];
}

/** Files may be dropped anywhere on the page. */
export function Drop({ files, choose }: { files: File[]; choose(files: File[]): void }) {
  const [problems, setProblems] = useState<Problem[]>([]);
  const [over, setOver] = useState(false);
  const take = (given: Iterable<File> | null | undefined) => {
    const chosen = [...(given ?? [])].sort((a, b) => byText(a.name, b.name));
    const message = `That is ${chosen.length} files, and the limit is ${LIMITS.orderFiles}. Put them in one zip file.`;
    setProblems(chosen.length > LIMITS.orderFiles ? [{ field: "", message }] : []);
    if (chosen.length > 0 && chosen.length <= LIMITS.orderFiles) choose(chosen);
  };
  useEffect(() => {
    const handle = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setOver(event.type === "dragover");
      if (event.type !== "drop") return;
      location.hash = "plan";
      take(event.dataTransfer.files);
    };
    const control = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, handle, control);
    return () => control.abort();
  }, []);

  return (
    <section class={`drop ${over ? "over" : ""} ${files.length === 0 ? "empty" : ""}`} aria-label="Orders">
      {files.length === 0 ? (
        <div>
          <p class="decision">Drop an order export here, and get a plan for a same-day locker.</p>
          <p>
            It needs a date, a sku and a quantity on each line. Exports of Shopify, Amazon, WooCommerce and others are
            read as they are: CSV, Excel, JSON or Parquet, zipped or not. Three months or more give a tested plan.
          </p>
        </div>
      ) : (
        <strong>{someOf(files.map(({ name }) => name))}</strong>
      )}
      <div class="buttons">
        <label class={`button ${files.length === 0 ? "main" : ""}`}>
          Choose order files
          <input
            type="file"
            multiple
            class="unseen"
            onChange={({ currentTarget }) => {
              take(currentTarget.files);
              currentTarget.value = "";
            }}
          />
        </label>
        <button type="button" onClick={() => sample().then(take, (error) => setProblems(problemsOf(error)))}>
          Try the sample
        </button>
      </div>
      <Problems problems={problems} />
    </section>
  );
}
