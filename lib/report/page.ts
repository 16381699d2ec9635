/** The report of each kind of result. */

import type { Fit } from "../demand/fit.ts";
import type { CheckedRequest, JobResult } from "../jobs/registry.ts";
import type { Replay } from "../replay/tally.ts";
import type { LockerView } from "../running/view.ts";
import { speaking, type Units } from "../text/units.ts";
import { fitCharts } from "./catalog-charts.ts";
import type { Chart } from "./chart.ts";
import { describeJob, inUnits } from "./describe.ts";
import { placeholdersIn } from "./describe-catalogs.ts";
import { inputsTable } from "./describe-inputs.ts";
import { describeLocker } from "./describe-locker.ts";
import { describeFit } from "./describe-orders.ts";
import { PAGE } from "./describe-plan.ts";
import { describeReplay } from "./describe-replay.ts";
import type { Description } from "./description.ts";
import { descriptionHtml, pageHtml } from "./html.ts";
import { chartsOf } from "./job-charts.ts";
import { manifestPage, planPage } from "./plan-page.ts";

const page = (description: Description, charts?: Chart[]) =>
  pageHtml(description.title, descriptionHtml(description, charts));

export function jobPage(request: CheckedRequest, result: JobResult, units: Units = {}): string {
  if (request.kind === "plan") return planPage(inUnits(result as JobResult<"plan">, units));
  if (request.kind === "manifest") return manifestPage(inUnits(result as JobResult<"manifest">, units));
  const description = describeJob(request, result, units);
  const truck = (result as JobResult<"lane">).caveats?.truck;
  const given = "item" in request ? request.item : "lane" in request ? { ...truck, ...request.lane } : request.defaults;
  const inputs = inputsTable(given, speaking(units), placeholdersIn(truck));
  return page({ ...description, tables: [...description.tables, inputs] }, chartsOf(request, result, units));
}

export const fitPage = (fit: Fit, units?: Units) => page(describeFit(fit, units), fitCharts(fit));

export const replayPage = (replay: Replay, units?: Units) => page(describeReplay(replay, units));

export const lockerPage = (locker: LockerView) => page(describeLocker(locker, PAGE.rows));
