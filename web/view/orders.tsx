/** How the files were read, and the means to correct that. */
import { total } from "../../lib/numeric/total.ts";
import { ROLES } from "../../lib/orders/roles.ts";
import { leftOutTable, reconciliationLines } from "../../lib/report/describe-orders.ts";
import { printable } from "../../lib/report/description.ts";
import { tableHtml } from "../../lib/report/html.ts";
import { brief, counted, listed } from "../../lib/text/figures.ts";
import { COLUMN_FIELDS, type Field, READING_FIELDS } from "../state/fields.ts";
import type { Read } from "../state/plan.ts";
import { Fields, type Form } from "./fields.tsx";
import { Html } from "./parts.tsx";

const ALWAYS_SHOWN = ["date", "sku", "quantity", "price", "total", "region"];

function summaryOf({ files, leftOut = [] }: Read): string {
  if (!files) return "Columns and reading options";
  const layouts = [...new Set(files.flatMap((file) => file.layout ?? []))];
  const lost = total(leftOut, ({ lines }) => lines);
  const lines = total(files, (file) => file.lines);
  return `Read ${counted(lines, "line")}${layouts.length > 0 ? ` in the layout of ${listed(layouts, "and")}` : ""}, with ${lost > 0 ? brief(lost) : "none"} left out. Check the columns`;
}

export function Reading({ read, form, refused }: { read: Read; form: Form; refused: boolean }) {
  const { columns, files = [], leftOut = [] } = read;
  const boxes = ROLES.map((role, at) => {
    const field = COLUMN_FIELDS[at]!;
    const chosen = form.texts[field.name] ?? "";
    const found = [...new Set(files.flatMap((file) => file.columns[role] ?? []))];
    const automatic =
      chosen || !read.files ? "Automatic" : found.length > 0 ? `${found.join(", ")} (found)` : "Not found";
    const names = [...new Set([...columns, chosen])].filter((name) => name && name !== "none");
    const options: Field["options"] = [
      ["", automatic],
      ["none", "Do without"],
      ...names.map((name): [string, string] => [name, printable(name)]),
    ];
    return { field: { ...field, options }, isShown: ALWAYS_SHOWN.includes(role) || found.length > 0 || chosen !== "" };
  });
  const among = (isShown: boolean) => boxes.filter((box) => box.isShown === isShown).map(({ field }) => field);
  const given = READING_FIELDS.filter(({ name }) => form.texts[name]).length;
  return (
    <>
      {read.reconciliation && (
        <p class="reconciliation">
          {reconciliationLines({ ...read, files })
            .map(printable)
            .join(" ")}
        </p>
      )}
      <details class="reading" {...(refused && { open: true })}>
        <summary>{summaryOf(read)}</summary>
        {columns.length > 0 && <Fields fields={among(true)} form={form} />}
        <Html make={() => tableHtml(leftOutTable(leftOut))} of={[read.leftOut]} />
        <details {...(form.problems.length > 0 && { open: true })}>
          <summary>Other columns, dates, statuses and encodings{given > 0 && ` (${given} set)`}</summary>
          <Fields fields={[...READING_FIELDS, ...(columns.length > 0 ? among(false) : [])]} form={form} />
        </details>
      </details>
    </>
  );
}
