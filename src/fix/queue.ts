/** First in, first out. `Array.shift` copies the whole of a long array. */
export class Queue<T> {
  #items: (T | undefined)[] = [];
  #head = 0;

  get size(): number {
    return this.#items.length - this.#head;
  }

  get first(): T | undefined {
    return this.#items[this.#head];
  }

  push(item: T): void {
    this.#items.push(item);
  }

  /** Puts the item before the first that passes the test, or else last. */
  insert(item: T, goesAfter: (other: T) => boolean): void {
    const index = this.#items.findIndex((other) => other !== undefined && goesAfter(other));
    this.#items.splice(index < 0 ? this.#items.length : index, 0, item);
  }

  findLast(test: (item: T) => boolean): T | undefined {
    return this.#items.findLast((item) => item !== undefined && test(item));
  }

  shift(): T | undefined {
    if (this.size === 0) return undefined;
    const item = this.#items[this.#head];
    this.#items[this.#head++] = undefined;
    if (this.#head > this.size) {
      this.#items = this.#items.slice(this.#head);
      this.#head = 0;
    }
    return item;
  }
}
