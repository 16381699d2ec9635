/** Results that are worked out once. */

/** Up to `most` are kept. */
export function remembered<Key, Value>(memory: Map<Key, Value>, key: Key, make: () => Value, most = Infinity): Value {
  const known = memory.get(key);
  if (known !== undefined) return known;
  const value = make();
  if (memory.size < most) memory.set(key, value);
  return value;
}

/** Keeps a value for each owner, for as long as the owner lives. `make` must depend on nothing that can differ for one owner. */
export function keptByOwner<Value extends object>(): (owner: object, make: () => Value) => Value {
  const memory = new WeakMap<object, Value>();
  return (owner, make) => memory.get(owner) ?? memory.set(owner, make()).get(owner)!;
}
