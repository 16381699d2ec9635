import type * as z from "zod";
import { InputError, type Problem, quote } from "./errors.ts";
import { closestName } from "./suggest.ts";

const MOST_PROBLEMS = 100;

/** Parses `input`, or throws an InputError that names every faulty field, its value and the mend. */
export function validate<Schema extends z.ZodType>(schema: Schema, input: unknown, name = "The request") {
  const outcome = schema.safeParse(input);
  if (outcome.success) return outcome.data as z.output<Schema>;
  const problems = outcome.error.issues.slice(0, MOST_PROBLEMS).flatMap((issue) => explain(issue, input, name));
  throw new InputError(problems);
}

function explain(issue: z.core.$ZodIssue, input: unknown, name: string): Problem[] {
  const field = pathText(issue.path);
  const value = issue.path.reduce<unknown>((parent, key) => Object(parent)[key], input);
  if (issue.code === "unrecognized_keys") {
    return issue.keys.slice(0, MOST_PROBLEMS).map((key) => {
      const path = pathText([...issue.path, /^[\w-]{1,60}$/.test(key) ? key : quote(key)]);
      const meant = closestName(key, issue.message.split(", "));
      const mend = meant ? `Did you mean ${meant}?` : `Remove it. The fields are ${issue.message}.`;
      return { field: path, message: `${path} (${quote(Object(value)[key])}) is not a known field. ${mend}` };
    });
  }
  if (issue.code === "custom" && issue.params?.whole) return [{ field, message: issue.message }];
  const options = issue.code === "invalid_value" ? issue.values : "options" in issue ? issue.options : undefined;
  const meant = typeof value === "string" && Array.isArray(options) && closestName(value, options.map(String));
  const mend = meant && meant !== value ? `Did you mean "${meant}"? ${issue.message}` : issue.message;
  return [{ field, message: `${field || name} is ${describe(value, issue)}. ${mend}` }];
}

function describe(value: unknown, issue: z.core.$ZodIssue): string {
  if (value === undefined) return "missing";
  const notNumber = issue.code === "invalid_type" && issue.expected === "number" && typeof value !== "number";
  if (!notNumber) return quote(value);
  return `${quote(value)}, which is ${typeof value === "string" ? "text, " : ""}not a number`;
}

function pathText(path: PropertyKey[]): string {
  return path.map((key, at) => (typeof key === "number" ? `[${key}]` : `${at ? "." : ""}${String(key)}`)).join("");
}
