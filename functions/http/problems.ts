/** RFC 9457 problem documents. */
import { STATUS_CODES } from "node:http";
import { InputError } from "../../lib/input/errors.ts";
import type { ProblemCode, ProblemDocument, RouteProblem } from "./contract.ts";

const BY_STATUS: Record<number, ProblemDocument["code"]> = {
  400: "invalid-input",
  403: "forbidden",
  404: "no-route",
  405: "wrong-method",
  413: "too-large",
};

export class HttpError extends Error {
  override readonly name = "HttpError";
  readonly problem: RouteProblem;

  constructor(status: number, message: string, code?: ProblemCode, more: Partial<ProblemDocument> = {}) {
    super(message);
    this.problem = { ...problemOf(status, message), ...(code && { code }), ...more };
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

const MISSING: Record<string, string> = {
  ResourceNotFoundException: "table or bus",
  NoSuchBucket: "bucket",
  QueueDoesNotExist: "queue",
};

/** Where the deployment is at fault: the action that was refused or what is missing, and no account or ARN. */
export function misconfiguration(error: unknown): string | undefined {
  const { name, message, $metadata } = Object(error);
  if (Object.hasOwn(MISSING, name))
    return `The ${MISSING[name]} that SHIPFOLD_SETTINGS names does not exist. Deploy the stack again.`;
  if (!/AccessDenied/.test(`${name} ${message}`) && $metadata?.httpStatusCode !== 403) return undefined;
  // S3 sends no text with its answer to a HEAD.
  const action =
    /not authorized to perform:? ([\w-]+:\w+)/.exec(message)?.[1] ?? "s3:GetObject, s3:ListBucket or another action";
  return `The function's role was refused ${action}. Deploy the stack again, and check any permissions boundary or resource policy.`;
}

export const inputProblem = (error: InputError): ProblemDocument => ({
  ...problemOf(400, error.message),
  errors: error.problems.slice(0, 100),
});

/** An unexpected error's own text stays in the log. */
export function problemFor(error: unknown): RouteProblem {
  if (error instanceof InputError) return inputProblem(error);
  if (error instanceof HttpError) return error.problem;
  const fault = misconfiguration(error);
  if (fault) return problemOf(500, fault);
  return problemOf(500, "The service could not finish the call. It is safe to repeat, with the same Idempotency-Key.");
}
