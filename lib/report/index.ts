/** `shipfold/report`. It is apart from the main export because it loads the plotting library. */

import { checkRequest, type JobResult } from "../jobs/registry.ts";
import { OWN_FILE } from "../jobs/run.ts";
import type { Units } from "../text/units.ts";
import { jobPage } from "./page.ts";
import { planPage } from "./plan-page.ts";

export { fitPage as fitReport, replayPage as replayReport } from "./page.ts";
export { manifestPage as manifestReport } from "./plan-page.ts";

export const planReport = (plan: JobResult<"plan">): string => planPage(plan);

/** The HTML report for a request and its result. */
export function jobReport(request: object, result: JobResult, units?: Units): string {
  const rows = Object(request).kind === "plan" ? ["orders", "uploads"] : ["item", "items", "stock"];
  const fromFile = !rows.some((field) => field in request);
  return jobPage(checkRequest(fromFile ? { upload: OWN_FILE, ...request } : request), result, units);
}
