/** A function that works out its result once for each object, and keeps it for as long as the object lives. */
export function remembered<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) known.set(key, (value = make(key)));
    return value;
  };
}

/** A function that makes its result on the first call, and keeps it. */
export function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

/** The value for a key, made and stored if the map has none. */
export function kept<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as Value;
}

/** As `kept`, but the map holds only the `most` values that were asked for last. */
export function keptLately<Key, Value>(
  map: Map<Key, Value>,
  most: number,
  key: Key,
  make: () => Value,
): Value {
  const value = kept(map, key, make);
  map.delete(key);
  map.set(key, value);
  const [oldest] = map.keys();
  if (map.size > most) map.delete(oldest);
  return value;
}
