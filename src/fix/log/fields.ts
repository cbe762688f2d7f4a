/** A message's fields, as a map that costs little to make: a log has millions, and each is asked a few questions. */
export class Fields implements ReadonlyMap<number, string> {
  readonly #tags: number[] = [];
  readonly #values: string[] = [];
  /** A bit for each remainder of a tag, which settles most questions about tags that are absent. */
  #seen = 0;

  /** Of a repeated tag, the first counts. */
  add(tag: number, value: string): void {
    this.#seen |= 1 << (tag % 31);
    this.#tags.push(tag);
    this.#values.push(value);
  }

  get(tag: number): string | undefined {
    if ((this.#seen & (1 << (tag % 31))) === 0) return undefined;
    const tags = this.#tags;
    for (let index = 0; index < tags.length; index++) if (tags[index] === tag) return this.#values[index];
    return undefined;
  }

  has(tag: number): boolean {
    return this.get(tag) !== undefined;
  }

  get size(): number {
    return this.#map().size;
  }

  entries() {
    return this.#map().entries();
  }

  keys() {
    return this.#map().keys();
  }

  values() {
    return this.#map().values();
  }

  forEach(visit: (value: string, tag: number, map: ReadonlyMap<number, string>) => void): void {
    for (const [tag, value] of this) visit(value, tag, this);
  }

  [Symbol.iterator]() {
    return this.entries();
  }

  #map(): Map<number, string> {
    return new Map(this.#tags.map((tag) => [tag, this.get(tag) as string]));
  }
}
