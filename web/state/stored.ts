import { useState } from "preact/hooks";
import * as z from "zod";

export const textsSchema = z.record(z.string(), z.string());

function load<Value>(key: string, schema: z.ZodType<Value>): Value | undefined {
  try {
    return schema.safeParse(JSON.parse(localStorage.getItem(key) ?? "")).data;
  } catch {
    return undefined;
  }
}

/** State that outlives a reload. Where storage is forbidden or full, it lasts as long as the page. */
export function useStored<Value>(name: string, schema: z.ZodType<Value>, start: Value) {
  const key = `shipfold.1.${name}`;
  const [value, setValue] = useState(() => load(key, schema) ?? start);
  const change = (next: (before: Value) => Value) =>
    setValue((before) => {
      const after = next(before);
      try {
        localStorage.removeItem(key);
        localStorage.setItem(key, JSON.stringify(after));
      } catch {}
      return after;
    });
  return [value, change] as const;
}
