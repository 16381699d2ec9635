/** Step 1: the files, how they were read, and the means to correct that. */
import { total } from "../../lib/numeric/total.ts";
import { ROLES } from "../../lib/orders/roles.ts";
import { leftOutTable, reconciliationLines } from "../../lib/report/describe-orders.ts";
import { printable } from "../../lib/report/description.ts";
import { chartHtml, tableHtml } from "../../lib/report/html.ts";
import { ordersChart } from "../../lib/report/plan-charts.ts";
import { stockOutsCsv } from "../../lib/settings/stock-outs.ts";
import { brief, counted, listed, someOf } from "../../lib/text/figures.ts";
import { COLUMN_FIELDS, type Field, READING_FIELDS } from "../state/fields.ts";
import type { Held } from "../state/plan.ts";
import type { Shop } from "../state/shop.ts";
import { FileButton } from "./drop.tsx";
import { Fields } from "./fields.tsx";
import { download, Html, Step } from "./parts.tsx";

const ALWAYS_SHOWN = ["date", "order", "sku", "quantity", "price", "total", "region"];

function summaryOf(held: Held | undefined): string {
  if (!held) return "Columns and statuses";
  const layouts = [...new Set(held.files.flatMap((file) => file.layout ?? []))];
  const lost = total(held.leftOut, ({ lines }) => lines);
  const lines = total(held.files, (file) => file.lines);
  return `Check the columns and statuses: ${counted(lines, "line")}${layouts.length > 0 ? ` from ${listed(layouts, "and")}` : ""}, ${lost > 0 ? brief(lost) : "none"} left out`;
}

function Columns({ shop, refused }: { shop: Shop; refused: boolean }) {
  const { held, read, readingTexts: texts, readingProblems: problems } = shop;
  const [columns, form] = [read.value?.columns ?? [], { texts, problems, set: shop.setReading }];
  const boxes = ROLES.map((role, at) => {
    const field = COLUMN_FIELDS[at]!;
    const chosen = texts[field.name] ?? "";
    const found = [...new Set(held?.files.flatMap((file) => file.columns[role] ?? []))];
    const automatic = chosen || !held ? "Automatic" : found.length > 0 ? `${found.join(", ")} (found)` : "Not found";
    const names = [...new Set([...columns, chosen])].filter((name) => name && name !== "none");
    const options: Field["options"] = [
      ["", automatic],
      ["none", "Do without"],
      ...names.map((name): [string, string] => [name, printable(name)]),
    ];
    return { field: { ...field, options }, isShown: ALWAYS_SHOWN.includes(role) || found.length > 0 || chosen !== "" };
  });
  const among = (isShown: boolean) =>
    columns.length > 0 ? boxes.filter((box) => box.isShown === isShown).map(({ field }) => field) : [];
  const isWanted = ({ name }: Field) => Boolean(texts[name]) || read.problems.some(({ field }) => field === name);
  const first = READING_FIELDS.filter((field) => /sale$/i.test(field.name));
  const others = READING_FIELDS.filter((field) => !first.includes(field));
  return (
    <details class="reading" {...(refused && { open: true })}>
      <summary>{summaryOf(held)}</summary>
      <Html make={() => tableHtml(leftOutTable(held?.leftOut ?? []))} of={[held]} />
      <Fields fields={[...first, ...among(true)]} form={form} />
      <details {...((problems.length > 0 || others.some(isWanted)) && { open: true })}>
        <summary>Dates, encodings and other columns</summary>
        <Fields fields={[...others, ...among(false)]} form={form} />
      </details>
    </details>
  );
}

function Suspects({ shop: { planned, rules, setRules } }: { shop: Shop }) {
  const suspects = planned?.plan.suspectedStockOuts ?? [];
  if (suspects.length === 0) return null;
  const accept = () =>
    setRules("stockOuts", { stockOuts: [...(rules.stockOuts ?? []), ...suspects.map(({ name: _, ...row }) => row)] });
  return (
    <div class="buttons">
      <span class="note">
        These stopped selling for a time: {printable(someOf([...new Set(suspects.map((one) => one.name || one.sku))]))}.
      </span>
      <button type="button" onClick={accept}>
        They were out of stock
      </button>
      <button type="button" onClick={() => download("stock-outs.csv", "text/csv", stockOutsCsv(suspects))}>
        Save the list to edit
      </button>
    </div>
  );
}

export function OrdersStep({ shop, choose }: { shop: Shop; choose(files: File[]): void }) {
  const { files, held, read, planned } = shop;
  const refused = read.status === "failed" || shop.readingProblems.length > 0;
  const names = someOf(files.map(({ name }) => name));
  const isNarrowed = planned && held && planned.plan.counts.orders !== held.reconciliation.orders;
  return (
    <Step number={1} title="Orders" brief={held ? counted(held.reconciliation.orders, "order") : names} open={refused}>
      <FileButton label="Choose order files" multiple take={choose} note={names} />
      {held && (
        <p class="reconciliation">
          {reconciliationLines(held, planned?.plan.currency).map(printable).join(" ")}
          {isNarrowed && ` The plan uses ${brief(planned.plan.counts.orders ?? 0)} of those orders.`}
        </p>
      )}
      {planned && <Html make={() => ordersChart(planned.plan).map(chartHtml).join("")} of={[planned.plan]} />}
      <Suspects shop={shop} />
      {read.value && <Columns shop={shop} refused={refused} />}
    </Step>
  );
}
