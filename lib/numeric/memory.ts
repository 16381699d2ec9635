type Memory<Key, Value> = { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown; size?: number };

/** Works a value out once. Up to `most` are kept. */
export function remembered<Key, Value>(
  memory: Memory<Key, Value>,
  key: Key,
  make: () => NoInfer<Value>,
  most = Infinity,
): Value {
  const known = memory.get(key);
  if (known !== undefined) return known;
  const value = make();
  if ((memory.size ?? 0) < most) memory.set(key, value);
  return value;
}
