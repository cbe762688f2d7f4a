const LIMIT = 4_096;

/** Sessions reuse a few prices many times, and decimal.js is slow next to a map lookup. Memory stays bounded. */
export function memoized<K, V>(compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) {
      value = compute(key);
      if (known.size === LIMIT) known.clear();
      if (value !== undefined) known.set(key, value);
    }
    return value;
  };
}
