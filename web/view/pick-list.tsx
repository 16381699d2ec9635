/** Step 4: what to load on the day, to print or download. */
import { useState } from "preact/hooks";
import { localDate } from "../../lib/orders/dates.ts";
import { type Manifest, transfersCsv } from "../../lib/planning/manifest.ts";
import { describeManifest } from "../../lib/report/describe-manifest.ts";
import { titleHtml } from "../../lib/report/html.ts";
import { manifestHtml, manifestPage } from "../../lib/report/plan-page.ts";
import { choice, date, type Field, READING_FIELDS, type Texts, text } from "../state/fields.ts";
import { type DayFiles, type PickList as List, makePickList } from "../state/pick-list.ts";
import { planAmong } from "../state/saved.ts";
import type { Shop } from "../state/shop.ts";
import { textsSchema, useStored } from "../state/stored.ts";
import { useWork } from "../state/work.ts";
import { FileButton, useDrop } from "./drop.tsx";
import { Fields } from "./fields.tsx";
import { download, Html, Status } from "./parts.tsx";

const COLUMNS = [
  text("skuColumn", { blank: "detected", hint: "The stock file's column of items." }),
  text("onHandColumn", { blank: "detected", hint: "Its column of units in the locker." }),
  READING_FIELDS.find(({ name }) => name === "dateOrder")!,
];

function choicesOf({ regions, locations }: List, region: string | undefined): Field[] {
  const among = (name: string, blank: string, texts: string[]): Field => ({
    ...choice(name, {}),
    options: [["", blank], ...texts.filter(Boolean).map((one): [string, string] => [one, one])],
  });
  return [
    date("on", { label: "Day" }),
    ...(regions.length > 1 ? [among("region", "All", regions)] : []),
    ...(locations.length > 1 && (regions.length === 1 || region) ? [among("location", "By its name", locations)] : []),
  ];
}

function Outputs({ manifest }: { manifest: Manifest }) {
  const { on, regions } = manifest;
  const isLeaving = regions.some(({ ship }) => ship);
  return (
    <div class="buttons downloads">
      <button type="button" class="main" onClick={() => print()}>
        Print
      </button>
      <button type="button" onClick={() => download(`pick-list-${on}.html`, "text/html", manifestPage(manifest))}>
        Download the list (HTML)
      </button>
      <button
        type="button"
        disabled={!isLeaving}
        onClick={() => download(`transfers-${on}.csv`, "text/csv", transfersCsv(manifest))}
      >
        Download the transfers (CSV)
      </button>
    </div>
  );
}

/** It keeps its files while another view is on show. */
export function PickList({ shop, isShown }: { shop: Shop; isShown: boolean }) {
  const [files, setFiles] = useState<DayFiles>({});
  const kept = useStored<Texts>("pick-list", textsSchema, {});
  const [on, setOn] = useState("");
  const add = (more: DayFiles) => setFiles((before) => ({ ...before, ...more }));
  useDrop(
    isShown &&
      (async (dropped) => {
        const plan = await planAmong(dropped);
        const stock = dropped.find((file) => file !== plan);
        add({ ...(plan && { plan }), ...(stock && { stock }) });
      }),
  );

  const pagePlan = !files.plan && shop.isFinal ? shop.planned?.plan : undefined;
  // The sample's orders end on a fixed day.
  const today = shop.isSample && pagePlan ? pagePlan.firstDay : localDate(new Date());
  const work = useWork<List>(
    isShown && (files.plan || pagePlan)
      ? (steps) => makePickList(pagePlan, files, { ...kept.value, on }, today, steps)
      : undefined,
    [isShown, pagePlan, files, kept.value, on],
  );
  if (!isShown) return null;

  const list = files.plan || pagePlan ? work.value : undefined;
  const manifest = work.fresh ? list?.manifest : undefined;
  const choices = list ? choicesOf(list, kept.value.region) : [];
  const form = {
    texts: { ...kept.value, on: on || (list?.on ?? "") },
    problems: [],
    set: (name: string, value: string) =>
      name === "on" ? setOn(value) : kept.change((before) => ({ ...before, [name]: value })),
  };
  const pageNote = shop.planned ? "Or leave this, to use the plan on this page." : "The plan.json that you downloaded.";
  const stockNote = files.stock === "empty" ? "Empty, for a first fill." : files.stock?.name;
  const optional = (name: "openOrders" | "available", label: string, about: string) => (
    <FileButton label={label} take={([file]) => add({ [name]: file })} note={files[name]?.name ?? about} />
  );
  return (
    <section class="single" aria-label="What to load">
      <div class="unprinted">
        <h2 class="step">
          <span>4</span> Pick list
        </h2>
        <p>Drop what the locker holds now, and get what to load on the truck.</p>
        <FileButton
          label="Saved plan"
          isMain={!files.plan && !shop.planned}
          take={([plan]) => add({ plan })}
          note={files.plan?.name ?? pageNote}
        />
        <FileButton
          label="Locker stock"
          isMain={!files.stock}
          take={([stock]) => add({ stock })}
          note={stockNote ?? "Shopify's inventory export, or any table of items and units."}
        />
        <button type="button" onClick={() => add({ stock: "empty" })}>
          The locker is empty
        </button>
        <Fields fields={choices} form={form} />
        <details {...(work.problems.some(({ field }) => field !== "location" && field !== "") && { open: true })}>
          <summary>Waiting orders, the warehouse and columns</summary>
          {optional("openOrders", "Open orders", "Regular orders that wait for this truck.")}
          {optional("available", "Available", "What the warehouse has, so that no more is asked for.")}
          <Fields fields={COLUMNS} form={form} />
        </details>
        {!files.plan && !pagePlan && shop.work.status === "running" && <Status work={shop.work} />}
        <Status work={work} fields={[...choices, ...COLUMNS]} />
        {manifest && <Outputs manifest={manifest} />}
      </div>
      {manifest && (
        <div class="part sheet-one">
          <Html make={() => titleHtml(describeManifest(manifest).title, 3) + manifestHtml(manifest)} of={[manifest]} />
        </div>
      )}
    </section>
  );
}
