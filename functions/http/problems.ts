/** RFC 9457 problem documents. */
import { STATUS_CODES } from "node:http";
import { InputError } from "../../lib/input/errors.ts";
import type { ProblemDocument } from "./contract.ts";

export class HttpError extends Error {
  override readonly name = "HttpError";
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export function problemOf(status: number, detail: string): ProblemDocument {
  return { type: "about:blank", title: STATUS_CODES[status]!, status, detail: detail.slice(0, 20_000) };
}

/** An unexpected error's own text stays in the log. */
export function problemFor(error: unknown): ProblemDocument {
  if (error instanceof InputError) return { ...problemOf(400, error.message), errors: error.problems.slice(0, 100) };
  if (error instanceof HttpError) return problemOf(error.status, error.message);
  return problemOf(500, "The service could not finish the call. It is safe to repeat, with the same Idempotency-Key.");
}
