import middy from "@middy/core";
import type { Context } from "aws-lambda";
import type { Services } from "../services.ts";

/**
 * Middy's early timeout is off. It answers while the step goes on, so Lambda would freeze the step and thaw it inside
 * the next invocation. Lambda's own timeout ends the process.
 */
export function handlerOf<Event, Answer>({ log }: Services, handle: (event: Event) => Promise<Answer>) {
  return middy<Event, Answer, Error, Context>(handle, { timeoutEarlyInMillis: 0 }).before(({ context }) =>
    log.addContext(context),
  );
}
