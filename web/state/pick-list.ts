/** From a plan and the day's files to what the truck takes. */
import { inFile } from "../../lib/input/errors.ts";
import { fields } from "../../lib/input/fields.ts";
import { validate } from "../../lib/input/validate.ts";
import { type Manifest, manifestFields, manifestOf, nextDeparture } from "../../lib/planning/manifest.ts";
import { checkPlanFile } from "../../lib/replay/plan-file.ts";
import { readStock, readSupply } from "../../lib/settings/stock-files.ts";
import type { ByteSource } from "../../lib/table/bytes.ts";
import type { Warn } from "../../lib/table/table.ts";
import { sourceOfFile } from "../work/files.ts";
import type { Texts } from "./fields.ts";
import { readPlan } from "./saved.ts";
import type { Steps } from "./work.ts";

export interface DayFiles {
  plan?: File | undefined;
  /** "empty" is a first fill. */
  stock?: File | "empty" | undefined;
  openOrders?: File | undefined;
  available?: File | undefined;
}

/** The choices are known even where the list is then refused, so that one can be made. */
export interface PickList {
  on: string;
  regions: string[];
  locations: string[];
  manifest?: Manifest;
}

const schema = fields(manifestFields);

/** `today` is the day from which the next departure is sought. */
export async function makePickList(
  pagePlan: unknown,
  files: DayFiles,
  texts: Texts,
  today: string,
  { show }: Steps<PickList>,
) {
  const given = files.plan ? await readPlan(files.plan) : pagePlan;
  const plan = await inFile(files.plan?.name ?? "The plan", Promise.resolve(given).then(checkPlanFile));
  const regions = plan.regions.map(({ region }) => region);
  const region = regions.includes(texts.region!) && texts.region ? texts.region : undefined;
  const on = texts.on || nextDeparture(plan, today, region);
  show({ on, regions, locations: [] });
  if (!files.stock) return;

  const warnings: string[] = [];
  const rowsIn = <Row>(file: File | undefined, read: (source: ByteSource, options: { warn: Warn }) => Promise<Row[]>) =>
    file && inFile(file.name, read(sourceOfFile(file), { warn: (text) => warnings.push(`${file.name}: ${text}`) }));
  const columns = {
    skuColumn: texts.skuColumn?.trim() || undefined,
    onHandColumn: texts.onHandColumn?.trim() || undefined,
  };
  const stock =
    files.stock === "empty" ? [] : await rowsIn(files.stock, (file, more) => readStock(file, { ...more, ...columns }))!;
  const locations = [...new Set(stock.flatMap(({ location }) => location ?? []))];
  show({ on, regions, locations });

  const openOrders = await rowsIn(files.openOrders, async (file, more) => {
    const { readOpenOrders } = await import("../../lib/planning/open-orders.ts");
    const dateOrder = texts.dateOrder === "dmy" || texts.dateOrder === "mdy" ? texts.dateOrder : undefined;
    return readOpenOrders(file, { ...more, area: plan.settings.area, areas: plan.settings.areas, dateOrder });
  });
  const available = await rowsIn(files.available, readSupply);
  const isOne = regions.length === 1 || region !== undefined;
  const location = isOne && locations.includes(texts.location!) ? [texts.location] : undefined;
  const manifest = manifestOf(validate(schema, { plan, stock, on, region, location, openOrders, available }));
  show({ on, regions, locations, manifest: { ...manifest, warnings: [...warnings, ...manifest.warnings] } });
}
