import { InputError, quote } from "../input/errors.ts";
import { spellingOf } from "../input/suggest.ts";
import { type Item, POSITIVE, STEADY_RANGES } from "../item.ts";
import { LIMITS } from "../limits.ts";
import { remembered } from "../numeric/memory.ts";
import type { ByteSource } from "../table/bytes.ts";
import { addCaveats, CatalogRows, type Caveats, type Column, openCatalog } from "../table/catalog-rows.ts";
import { duplicateMessage, nothingUsable, type RowProblem } from "../table/problems.ts";
import type { FileOptions, Warn } from "../table/table.ts";
import { grouped } from "../text/figures.ts";
import type { LaneItem } from "./model.ts";

export const LANE_ITEM_FIELDS = [
  "regularMargin",
  "premiumMargin",
  "regularDemand",
  "regularDemandWithPremium",
  "premiumDemand",
  "holdingCost",
] as const;

export interface LaneRegion {
  region: string;
  items: LaneItem[];
}

interface LaneSource extends FileOptions {
  items?: unknown[] | undefined;
  defaults: Partial<Item>;
}

function checkCount(count: number, limit: number, what: string): void {
  if (count > limit) throw new InputError(`There are more than ${grouped(limit)} ${what}. Split the catalog.`, "items");
}

function warnOfTwins(regions: string[], warn?: Warn): void {
  const seen = new Map<string, string>();
  for (const region of regions) {
    const twin = seen.get(spellingOf(region));
    if (twin === undefined) seen.set(spellingOf(region), region);
    else
      warn?.(
        `${quote(twin)} and ${quote(region)} each get a truck and a locker. If they are one region, spell them alike.`,
      );
  }
}

/** A catalog's items by region, in the order in which the regions first appear. */
export async function readLanes(request: LaneSource, file?: ByteSource, warn?: Warn) {
  const columns: Column[] = [
    ...LANE_ITEM_FIELDS.map((name) => ({ name, range: STEADY_RANGES[name], fallback: request.defaults[name] })),
    { name: "size", range: POSITIVE, fallback: 1 },
  ];
  const table = await openCatalog(request, columns, file, warn);
  const regions = new Map<string, { items: LaneItem[]; rows: Map<string, number> }>();
  const problems: RowProblem[] = [];
  let rows = 0;
  let caveats: Caveats | undefined;
  for await (const chunk of table.chunks()) {
    const reader = new CatalogRows(table.layout, chunk, columns);
    while (reader.next()) {
      const { sku, region, values } = reader;
      checkCount(++rows, LIMITS.laneItems, "rows");
      const earlier = regions.get(region)?.rows.get(sku);
      if (earlier) reader.report("sku", `${duplicateMessage(sku, region, earlier)} Only that row is planned.`);
      problems.push(...reader.problems);
      checkCount(problems.length, LIMITS.laneItems, "faults");
      if (reader.problems.length > 0) continue;
      const lane = remembered(regions, region, () => ({ items: [], rows: new Map() }));
      lane.rows.set(sku, reader.rows.row);
      lane.items.push({ sku, ...Object.fromEntries(columns.map(({ name }, at) => [name, values[at]!])) } as LaneItem);
      checkCount(regions.size, LIMITS.laneRegions, "regions");
      checkCount(lane.items.length, LIMITS.laneItemsPerRegion, "items in one region");
    }
    caveats = addCaveats(caveats, reader.caveats);
  }
  if (regions.size === 0) throw nothingUsable(problems);
  warnOfTwins([...regions.keys()], warn);
  return {
    regions: [...regions].map(([region, { items }]): LaneRegion => ({ region, items })),
    problems,
    rows,
    caveats,
  };
}
