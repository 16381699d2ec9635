export interface Problem {
  /** The path of the faulty field, such as `item.promisedTime`; empty when the input is wrong as a whole. */
  field: string;
  /** Names the field and its value, then the mend. */
  message: string;
}

/** The caller's input is at fault: a 400 over HTTP, exit 2 from the command. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly problems: Problem[];

  constructor(problems: Problem[] | string, field = "") {
    const list = typeof problems === "string" ? [{ field, message: problems }] : problems;
    super(list.map((problem) => problem.message).join("\n"));
    this.problems = list;
  }
}

/** A file that is read alone may have no name. */
export const aboutFile = (name: string, message: string) => (name ? `${name}: ${message}` : message);

/** Errors about a file's content carry its name. */
export async function inFile<Value>(name: string, work: Promise<Value>): Promise<Value> {
  try {
    return await work;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map(({ field, message }) => ({ field, message: aboutFile(name, message) })));
  }
}

/** A value as a message quotes it: short, and with control characters escaped. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) return value.length === 0 ? "an empty list" : `a list of ${value.length}`;
  if (typeof value === "object" && value !== null) return "an object";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
