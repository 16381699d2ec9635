/** Schema builders. Each carries its mend as the error text, which `validate` sets after the field and its value. */
import * as z from "zod";
import { LIMITS } from "../limits.ts";
import { grouped } from "../text/figures.ts";

export interface Range {
  min: number;
  max: number;
  /** Zero is allowed although it lies below `min`. */
  orZero?: boolean;
  whole?: boolean;
}

export function inRange(value: number, range: Range): boolean {
  if (value === 0 && range.orZero) return true;
  return value >= range.min && value <= range.max && (!range.whole || Number.isInteger(value));
}

export function describeRange({ min, max, orZero, whole }: Range): string {
  const show = (value: number) => {
    if (Math.abs(value) > 1e11 || (value !== 0 && Math.abs(value) < 1e-6))
      return value.toExponential().replace("+", "");
    return Number.isInteger(value) ? grouped(value) : String(value);
  };
  return `${orZero ? "0 or " : ""}a ${whole ? "whole " : ""}number from ${show(min)} to ${show(max)}`;
}

export function figure(range: Range, meaning: string) {
  const error = `Write ${describeRange(range)}: ${meaning}.${range.min === 0 && range.max === 1 && !range.whole ? " 20% is 0.2." : ""}`;
  return z
    .number({ error })
    .refine((value) => inRange(value, range), { error })
    .meta({
      description: `${meaning[0]!.toUpperCase()}${meaning.slice(1)}.`,
      type: range.whole ? "integer" : "number",
      minimum: range.orZero ? 0 : range.min,
      maximum: range.max,
    });
}

export function wholeNumber(min: number, max: number, meaning: string) {
  return figure({ min, max, whole: true }, meaning);
}

export function choice<const Options extends readonly [string, ...string[]]>(options: Options) {
  return z.enum(options, { error: `Write one of ${options.join(", ")}.` });
}

export function flag(description: string) {
  return z.boolean({ error: "Write true or false, without quotes." }).meta({ description });
}

/** A sku or a region. */
export function keyText(least: number) {
  const error = `Write text of ${least} to ${LIMITS.keyCharacters} characters, in quotes.`;
  return z.string({ error }).min(least, { error }).max(LIMITS.keyCharacters, { error });
}

export const nameText = z.string({ error: "Write text." }).max(1000, { error: "Write at most 1,000 characters." });

export function listOf<Row extends z.ZodType>(row: Row, most: number, what: string, least = 1) {
  const error = `Write a list of ${least} to ${grouped(most)} ${what}.`;
  return z.array(row, { error }).min(least, { error }).max(most, { error });
}

/** An object with no other fields. For an unknown field the error text is the list of known ones. */
export function fields<Shape extends z.ZodRawShape>(shape: Shape) {
  const known = Object.keys(shape).join(", ");
  return z.strictObject(shape, {
    error: (issue) => (issue.code === "unrecognized_keys" ? known : `Write an object. Its fields are ${known}.`),
  });
}

/** Reports a fault that involves several fields. `message` is the whole text. */
export function refuse(context: z.RefinementCtx, path: string, message: string): void {
  context.addIssue({ code: "custom", path: path.split("."), message, params: { whole: true } });
}
