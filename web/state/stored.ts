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

/**
 * State that outlives a reload. Where storage is forbidden or full, it lasts as long as the page. While there is a `trial`,
 * the value starts from that, and `change` leaves what is stored alone.
 */
export function useStored<Value>(name: string, schema: z.ZodType<Value>, start: Value, trial?: Value) {
  const key = `shipfold.1.${name}`;
  const [stored, setStored] = useState(() => load(key, schema) ?? start);
  const [tried, setTried] = useState<Value>();
  const store = (next: (before: Value) => Value) =>
    setStored((before) => {
      const after = next(before);
      try {
        localStorage.removeItem(key);
        localStorage.setItem(key, JSON.stringify(after));
      } catch {}
      return after;
    });
  const change: typeof store = trial ? (next) => setTried((before) => next(before ?? trial)) : store;
  return { value: trial ? (tried ?? trial) : stored, change, store };
}
