import * as z from "zod";
import { fields, listOf, refuse } from "../input/fields.ts";
import { LIMITS } from "../limits.ts";
import { total } from "../numeric/total.ts";
import type { OrderFile } from "../orders/read.ts";
import { historyFor, orderFields } from "../orders/request.ts";
import { backtestPeriod } from "../planning/backtest.ts";
import { type PlanningCase, PlanningCases } from "../planning/cases.ts";
import type { PlanResult } from "../planning/planned.ts";
import { type Reading, readingOf } from "../planning/reading.ts";
import { plannedStockCsv, planResult, type SolvedCases } from "../planning/result.ts";
import { checkPlanSettings, type PlanSettings, planFields, plansWholeOrders } from "../planning/settings.ts";
import { planRegion } from "../planning/uncalibrated.ts";
import { fileOf, toUtf8 } from "../table/bytes.ts";
import { noFile, uploadField } from "../table/catalog-rows.ts";
import { type JobKind, shardsField, valuesOf } from "./kind.ts";
import { fromBytes, toBytes } from "./parcel.ts";

const schema = fields({
  kind: z.literal("plan"),
  orders: listOf(z.unknown(), LIMITS.orderLines, "order lines, each with a date, a sku and a quantity").optional(),
  upload: uploadField.optional(),
  uploads: listOf(uploadField, LIMITS.orderFiles, "ids that POST /v1/uploads returned").optional(),
  fileNames: listOf(z.string().max(300), LIMITS.orderFiles, "names, one for each of the uploads").optional(),
  ...planFields,
  ...orderFields,
  shards: shardsField,
}).superRefine((request, context) => {
  checkPlanSettings(request, context);
  const [first, second] = (["orders", "upload", "uploads"] as const).filter((field) => request[field]);
  if (!first)
    refuse(
      context,
      "orders",
      "orders is missing. Write a list of order lines, or an upload id in upload, or several in uploads.",
    );
  if (second) refuse(context, second, `${first} and ${second} are both given. Remove one.`);
  if (request.area && request.areas)
    refuse(context, "areas", "areas and area are both given. Keep area for one locker, or areas for several.");
  if (request.uploads && new Set(request.uploads).size < request.uploads.length)
    refuse(context, "uploads", "uploads lists one file twice. Remove one.");
});

/** The reading rides with the first shard to the merge. */
export type Part = SolvedCases & { reading?: Reading | undefined };

export function solveCases(cases: PlanningCase[], settings: PlanSettings): SolvedCases {
  return {
    plans: cases.filter(({ later }) => !later).map((one) => planRegion(one, settings)),
    folds: cases.flatMap(({ known, later }) => (later ? backtestPeriod({ known, later }, settings) : [])),
  };
}

/** A case's work, in order lines. */
export const workIn = ({ known, later }: PlanningCase) =>
  LINES_A_CASE +
  known.past.lines.time.length +
  (known.orders?.time.length ?? 0) +
  (later?.lines.time.length ?? 0) +
  20 * known.forecast.skus.length;
/** A case costs about as much as this many lines before it has any. */
const LINES_A_CASE = 10_000;
/** A shard has a quarter of a second's work, or one case. */
export const LINES_A_SHARD = 100_000;

/** One file needs no name, so its result is the same wherever it came from. */
export const named = (contents: OrderFile["content"][], names: string[] = []): OrderFile[] =>
  contents.map((content, at) => ({ name: contents.length === 1 ? "" : (names[at] ?? `file ${at + 1}`), content }));

export const plan = {
  schema,

  async *plan(request, { file, files = file ? [file] : [], watch, history: given }) {
    const contents = request.orders ? [toUtf8(JSON.stringify(request.orders))] : files;
    if (contents.length === 0 && !given) throw noFile();
    const history = given ?? (await historyFor(named(contents, request.fileNames), request, watch));
    const cases = new PlanningCases(history, request);
    let reading: Reading | null = readingOf(history, cases, request);
    const count = cases.regions.length * (cases.folds.length + 1);
    const [fewest, most] = [Math.ceil(count / (0.9 * LIMITS.shards)), Math.ceil(count / (request.shards ?? 1))];
    const enough = request.shards ? LIMITS.windowLines : LINES_A_SHARD;
    let [held, lines]: [PlanningCase[], number] = [[], 0];
    const shard = () => {
      const parcel = {
        value: reading,
        data: toBytes(held),
        expected: request.shards ?? Math.ceil(count / held.length),
      };
      [held, lines, reading] = [[], 0, null];
      return parcel;
    };
    for (const one of cases.inOrder(plansWholeOrders(request))) {
      held.push(one);
      lines += workIn(one);
      if (lines >= LIMITS.windowLines || (held.length >= fewest && (held.length >= most || lines >= enough)))
        yield shard();
    }
    if (held.length > 0) yield shard();
  },

  run: (request, { value, data }) => ({
    value: { ...solveCases(fromBytes(data!), request), reading: value ?? undefined },
  }),

  async merge(request, parts, save): Promise<PlanResult> {
    const result = planResult(request, parts[0]!.value.reading!, valuesOf(parts));
    await save("stock.csv", fileOf(plannedStockCsv(result)));
    return result;
  },

  summary: ({ regions }) => ({
    regions: regions.length,
    worthwhile: regions.some((region) => region.worthwhile),
    stockedItems: total(regions, ({ stock }) => stock.length),
    lockerGain: total(regions, ({ forecast }) => forecast.lockerGain.mean),
    netGain: total(regions, ({ forecast }) => forecast.netGain.mean),
  }),
} satisfies JobKind<z.output<typeof schema>, Reading | null, Part, PlanResult>;
