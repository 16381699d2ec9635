/** What is typed, as a request's fields, as a command, and in messages. */
import type * as z from "zod";
import { type Problem, quote } from "../../lib/input/errors.ts";
import { flagOf } from "../../lib/input/suggest.ts";
import { validate } from "../../lib/input/validate.ts";
import { readNumber } from "../../lib/table/numbers.ts";
import { problemsOf } from "../work/calls.ts";
import { ALL_FIELDS, type Field, type Texts } from "./fields.ts";

export type Values = Record<string, string | number | boolean | string[]>;

/** "1,500" is fifteen hundred, and "1,5" is one and a half. */
export function numberIn(text: string): number {
  const value = readNumber(text, ".");
  return Number.isNaN(value) ? readNumber(text, ",") : value;
}

export const listIn = (text: string) => text.split(";").flatMap((part) => part.trim() || []);

/** Blank fields are left out. */
export function valuesOf(fields: Field[], texts: Texts): { values: Values; problems: Problem[] } {
  const [values, problems]: [Values, Problem[]] = [{}, []];
  for (const { name, kind } of fields) {
    const text = kind === "choice" ? (texts[name] ?? "") : (texts[name] ?? "").trim();
    const refuse = (mend: string) => problems.push({ field: name, message: `${name} is ${quote(text)}. ${mend}` });
    if (text === "") {
      if (kind === "weekdays" || name === "interval")
        problems.push({ field: name, message: `${name} is blank. Fill it in.` });
    } else if (kind === "number") {
      values[name] = numberIn(text);
      if (Number.isNaN(values[name])) refuse("Write a number.");
    } else if (kind === "percent") {
      const percent = numberIn(text.replace(/\s*%$/, ""));
      values[name] = Number((percent / 100).toPrecision(14));
      if (!(percent >= 0 && percent <= 100)) refuse("Write a percentage from 0 to 100.");
    } else if (kind === "list") values[name] = listIn(text);
    else values[name] = kind === "flag" || text;
  }
  return { values, problems };
}

/** The reverse of `valuesOf`. */
export function textsOf(fields: Field[], values: object): Texts {
  const textOf = ({ kind }: Field, value: unknown) => {
    if (kind === "percent") return String(Number((100 * Number(value)).toPrecision(14)));
    if (kind === "flag") return value ? "on" : "";
    return [value].flat().join(kind === "list" ? "; " : ",");
  };
  const given = new Map(Object.entries(values).filter(([, value]) => value !== undefined));
  return Object.fromEntries(
    fields.filter(({ name }) => given.has(name)).map((field) => [field.name, textOf(field, given.get(field.name))]),
  );
}

export function checked<Schema extends z.ZodType>(schema: Schema, input: object, earlier: Problem[]) {
  try {
    const value = validate(schema, input);
    return { value: earlier.length === 0 ? value : undefined, problems: earlier };
  } catch (error) {
    const others = problemsOf(error).filter(({ field }) => !earlier.some((one) => one.field === field));
    return { value: undefined, problems: [...earlier, ...others] };
  }
}

/** A message of the library, with labels in place of the flags and fields that it names. Quoted text is the user's own. */
export function inPageWords(message: string, fields = ALL_FIELDS): string {
  const labelOf = (word: string) => fields.find(({ name }) => name === word || flagOf(name) === word)?.label;
  return message
    .replace(/ `shipfold replan` keeps.*/, "")
    .replace(
      /"(?:[^"\\]|\\.)*"|(?:\b([Pp])ass )?(--[a-z-]+)(?: NAME| STATUS)?|^[a-z]\w*(?= (?:is|has|and) )|\b[a-z]+[A-Z]\w+/g,
      (whole, pass?: string, flag?: string) => {
        const label = labelOf(flag ?? whole);
        return label ? `${pass ? (pass === "P" ? "Set " : "set ") : ""}“${label}”` : whole;
      },
    );
}

const shellWord = (text: string) => (/^[\w%+,./:=@-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

/** For a POSIX shell, in the folder that has the files. */
export function commandFor(command: "plan" | "replan", files: string[], values: Values): string {
  const flags = Object.entries(values).flatMap(([name, value]) =>
    [value].flat().map((one) => (one === true ? flagOf(name) : `${flagOf(name)} ${shellWord(String(one))}`)),
  );
  return ["shipfold", command, ...files.map((name) => shellWord(name.replace(/^-/, "./-"))), ...flags].join(" ");
}
