/** `flatMap` for code that runs at every event or session, where the built-in one is several times as slow. */
export function gathered<T, U>(items: Iterable<T>, take: (item: T) => readonly U[] | undefined): U[] {
  const all: U[] = [];
  for (const item of items) {
    const some = take(item);
    if (some) for (const each of some) all.push(each);
  }
  return all;
}
