/** RFC 9457 problem documents. */
import { STATUS_CODES } from "node:http";
import { InputError } from "../../lib/input/errors.ts";
import type { ProblemCode, ProblemDocument } from "./contract.ts";

const BY_STATUS: Record<number, ProblemCode> = {
  400: "invalid-input",
  403: "forbidden",
  404: "no-route",
  405: "wrong-method",
  413: "too-large",
};

export class HttpError extends Error {
  override readonly name = "HttpError";
  readonly problem: ProblemDocument;

  constructor(status: number, message: string, code?: ProblemCode, more: Partial<ProblemDocument> = {}) {
    super(message);
    this.problem = { ...problemOf(status, message, code), ...more };
  }
}

export function problemOf(status: number, detail: string, code = BY_STATUS[status] ?? "internal"): ProblemDocument {
  return { type: "about:blank", title: STATUS_CODES[status]!, status, code, detail: detail.slice(0, 20_000) };
}

/** A failed job's problem. One that was stored before problems had codes gets its status's. */
export function storedProblem(text: string): ProblemDocument {
  const stored = JSON.parse(text);
  return { ...stored, code: stored.code ?? BY_STATUS[stored.status] ?? "step-failed" };
}

/** An unexpected error's own text stays in the log. */
export function problemFor(error: unknown): ProblemDocument {
  if (error instanceof InputError) return { ...problemOf(400, error.message), errors: error.problems.slice(0, 100) };
  if (error instanceof HttpError) return error.problem;
  return problemOf(500, "The service could not finish the call. It is safe to repeat, with the same Idempotency-Key.");
}
