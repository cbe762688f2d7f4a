import type { Arbitrary, Random } from "fast-check";

/** fast-check's seeded generator, in the few forms that the scripts need. */
export class RandomSource {
  constructor(private readonly source: Random) {}

  /** Both ends included. */
  between(low: number, high: number): number {
    return this.source.nextInt(low, high);
  }

  percent(chance: number): boolean {
    return this.source.nextInt(0, 99) < chance;
  }

  /** Repeating an item weights it. */
  pick<const T>(items: readonly T[]): T {
    return items[this.source.nextInt(0, items.length - 1)] as T;
  }

  weighted<T>(items: readonly (readonly [weight: number, item: T])[]): T {
    let left = this.source.nextInt(
      1,
      items.reduce((total, [weight]) => total + weight, 0),
    );
    for (const [weight, item] of items) {
      left -= weight;
      if (left <= 0) return item;
    }
    throw new RangeError("No item has any weight");
  }

  shuffled<T>(items: readonly T[]): T[] {
    const left = [...items];
    return items.map(() => left.splice(this.between(0, left.length - 1), 1)[0] as T);
  }

  /** Does something between `low` and `high` times. */
  times(low: number, high: number, act: () => void): void {
    for (let left = this.between(low, high); left > 0; left--) act();
  }

  /** On a boundary, or one unit either side of it. */
  nudge(): -1 | 0 | 1 {
    return this.pick([-1, 0, 0, 1]);
  }

  draw<T>(arbitrary: Arbitrary<T>): T {
    return arbitrary.generate(this.source, undefined).value;
  }
}
