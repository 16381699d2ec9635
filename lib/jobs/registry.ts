import * as z from "zod";
import { choice } from "../input/fields.ts";
import { validate } from "../input/validate.ts";
import { catalog } from "./catalog.ts";
import { cycle } from "./cycle.ts";
import { evaluate } from "./evaluate.ts";
import type { JobKind } from "./kind.ts";
import { lane } from "./lane.ts";
import { manifest } from "./manifest.ts";
import { plan } from "./plan.ts";
import { premiumSearch } from "./premium-search.ts";
import { recommend } from "./recommend.ts";
import { regular } from "./regular.ts";
import { simulate } from "./simulate.ts";
import { sweep } from "./sweep.ts";

export const KINDS = {
  cycle,
  regular,
  "premium-search": premiumSearch,
  simulate,
  sweep,
  evaluate,
  recommend,
  catalog,
  lane,
  plan,
  manifest,
};

export type Kind = keyof typeof KINDS;
export const KIND_NAMES = Object.keys(KINDS) as [Kind, ...Kind[]];

/** A request as a caller writes it. */
export type JobRequest<K extends Kind = Kind> = z.input<(typeof KINDS)[K]["schema"]>;
/** A request that has been checked, with its defaults filled in. */
export type CheckedRequest<K extends Kind = Kind> = z.output<(typeof KINDS)[K]["schema"]>;
export type JobResult<K extends Kind = Kind> = Awaited<ReturnType<(typeof KINDS)[K]["merge"]>>;

const envelope = z.looseObject({ kind: choice(KIND_NAMES) }, { error: 'Write a JSON object with a "kind".' });

export function checkRequest(input: unknown): CheckedRequest {
  return validate(KINDS[validate(envelope, input).kind].schema, input);
}

/** A kind's steps, for code that handles every kind alike. */
export function stepsOf(kind: Kind): JobKind {
  return KINDS[kind] as JobKind;
}

/** The ids of the uploaded files that a request reads. */
export function uploadsOf(request: CheckedRequest): string[] {
  return ("uploads" in request && request.uploads) || ("upload" in request && request.upload ? [request.upload] : []);
}
