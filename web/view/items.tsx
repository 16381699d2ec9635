/** The item table. Only one page of it is in the document, which keeps it quick at any size. */
import { Fragment } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { PlannedRegion } from "../../lib/planning/planned.ts";
import { printable } from "../../lib/report/description.ts";
import { PlanWords, whyStocked } from "../../lib/report/plan-sentences.ts";
import type { ItemRule } from "../../lib/settings/rules.ts";
import { brief, counted } from "../../lib/text/figures.ts";
import { type Column, matching, type Row, rowsOf, sorted } from "../state/item-rows.ts";
import type { Planned } from "../state/plan.ts";
import { type Bounds, rulesIn, withBounds } from "../state/rules.ts";
import { useWork } from "../state/work.ts";
import type { Range } from "../work/reader.ts";
import { ItemDetail } from "./item-detail.tsx";

const PAGE_ROWS = 20;

const SHOWN: Record<string, (row: Row) => unknown> = {
  "All items": () => true,
  "In the plan": (row) => row.stock,
  "Not in the plan": (row) => !row.stock,
  "With a rule": (row) => row.rule,
};

const markOf = ({ rule }: Row) => (rule?.maxStock === 0 ? "kept out" : rule?.minStock ? "pinned" : "");

const whyOf = ({ stock }: Row) => stock && <span class="note why">{printable(whyStocked(stock))}</span>;

interface Props {
  planned: Planned;
  region: PlannedRegion;
  rules: ItemRule[];
  setRules(rules: ItemRule[]): void;
}

export function Items({ planned, region, rules, setRules }: Props) {
  const { orders, plan } = planned;
  const { monthly, marks } = new PlanWords(plan);
  const range = useWork<Range>(async ({ show }) => show(await orders.reader.call("range", region.region)), [orders]);
  const [order, setOrder] = useState<{ column: Column; rising: boolean }>();
  const [{ query, shown, page }, setView] = useState({ query: "", shown: "All items", page: 0 });
  const [open, setOpen] = useState<string>();

  const all = useMemo(() => rowsOf(region, range.value, rulesIn(region.region, rules)), [region, range.value, rules]);
  const inOrder = useMemo(() => (order ? sorted(all, order) : all), [all, order]);
  const rows = useMemo(() => matching(inOrder.filter(SHOWN[shown]!), query), [inOrder, shown, query]);
  const lastPage = Math.max(0, Math.ceil(rows.length / PAGE_ROWS) - 1);
  const at = Math.min(page, lastPage);
  const visible = rows.slice(at * PAGE_ROWS, (at + 1) * PAGE_ROWS);
  // A rule can move an item to another page. It stays in sight until it is closed.
  const strayed = visible.some(({ sku }) => sku === open) ? [] : all.filter(({ sku }) => sku === open);
  const look = (change: Partial<{ query: string; shown: string; page: number }>) => {
    setView({ query, shown, page: 0, ...change });
    setOpen(undefined);
  };

  const hasNames = useMemo(() => all.some(({ name }) => name), [all]);
  const columns = Object.entries({
    sku: "Sku",
    ...(hasNames && { name: "Name" }),
    stockTarget: "Refill to, units",
    gain: `Gain a month${marks.locker}`,
    recentLines: "Orders in 4 weeks",
  }) as [Column, string][];
  const isText = (column: Column) => column === "sku" || column === "name";
  const sortBy = (column: Column) => {
    setOrder({ column, rising: order?.column === column ? !order.rising : isText(column) });
    look({});
  };
  const regions = plan.regions.map((one) => one.region);
  const bound = (sku: string, bounds: Bounds) =>
    setRules(withBounds(rules, { sku, region: region.region, regions }, bounds));

  return (
    <div class="items">
      <div class="buttons">
        <input
          type="search"
          aria-label="Search the items"
          placeholder="Search"
          value={query}
          onInput={(event) => look({ query: event.currentTarget.value })}
        />
        <select aria-label="Items shown" value={shown} onChange={(event) => look({ shown: event.currentTarget.value })}>
          {Object.keys(SHOWN).map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      </div>
      <table aria-label="Items">
        <thead>
          <tr>
            {columns.map(([column, label]) => (
              <th
                key={column}
                scope="col"
                class={isText(column) ? "" : "number"}
                aria-sort={order?.column === column ? (order.rising ? "ascending" : "descending") : undefined}
              >
                <button type="button" onClick={() => sortBy(column)}>
                  {label}
                </button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {[...strayed, ...visible].map((row) => (
            <Fragment key={row.sku}>
              <tr>
                <td>
                  <button
                    type="button"
                    aria-expanded={open === row.sku}
                    onClick={() => setOpen(open === row.sku ? undefined : row.sku)}
                  >
                    {printable(row.sku)}
                  </button>
                  {markOf(row) && <span class="mark">{markOf(row)}</span>}
                  {!hasNames && whyOf(row)}
                </td>
                {hasNames && (
                  <td>
                    {printable(row.name)}
                    {whyOf(row)}
                  </td>
                )}
                <td class="number">{row.stock ? brief(row.stockTarget) : "–"}</td>
                <td class="number">{row.stock ? monthly(row.gain) : "–"}</td>
                <td class="number">{brief(row.recentLines)}</td>
              </tr>
              {open === row.sku && (
                <tr>
                  <td class="detail" colSpan={columns.length}>
                    <ItemDetail
                      planned={planned}
                      region={region}
                      row={row}
                      bound={(bounds) => bound(row.sku, bounds)}
                    />
                  </td>
                </tr>
              )}
            </Fragment>
          ))}
        </tbody>
      </table>
      <div class="buttons">
        <button type="button" disabled={at === 0} onClick={() => look({ page: at - 1 })}>
          Previous
        </button>
        <button type="button" disabled={at === lastPage} onClick={() => look({ page: at + 1 })}>
          Next
        </button>
        <span class="note" role="status">
          {rows.length === 0
            ? "No item matches."
            : `${brief(at * PAGE_ROWS + 1)} to ${brief(at * PAGE_ROWS + visible.length)} of ${counted(rows.length, "item")}. Open a sku to pin it or keep it out.`}
        </span>
      </div>
    </div>
  );
}
