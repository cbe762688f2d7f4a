import { isUtf8 } from "node:buffer";

/** Room for a book of over 100,000 orders. */
const MAX_LINE_MIB = 16;
const MAX_LINE_BYTES = MAX_LINE_MIB * 2 ** 20;
const SHOWN_CHARACTERS = 400;
const NEWLINE = 0x0a;

/** Bytes that cannot be a line of the protocol. */
export interface Unreadable {
  /** Completes "the line ...". */
  readonly problem: string;
  readonly start: string;
}

export type Line = string | Unreadable;

/** As much of a line as is worth showing. */
export function clip(line: Line): string {
  const text = typeof line === "string" ? line.replace(/\r$/, "") : line.start;
  return text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text;
}

const startOf = (parts: readonly Buffer[], size: number): string =>
  Buffer.concat(parts, Math.min(size, 4 * (SHOWN_CHARACTERS + 1))).toString();

/** Cuts a stream of bytes into lines, in bounded memory. An overlong line is told at once, and then skipped. */
export class LineSplitter {
  #held: Buffer[] = [];
  #size = 0;
  #skipping = false;

  /** The lines that these bytes complete. The package's types reach this signature, so it names none of Node's. */
  push(bytes: Uint8Array): Line[] {
    const chunk = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    const first = chunk.indexOf(NEWLINE);
    if (this.#skipping) {
      this.#skipping = first < 0;
      return this.#skipping ? [] : this.push(chunk.subarray(first + 1));
    }
    if (this.#size + (first < 0 ? chunk.length : first) > MAX_LINE_BYTES) {
      return [this.#overflow(chunk), ...this.push(chunk)];
    }
    if (first < 0) {
      this.#held.push(chunk);
      this.#size += chunk.length;
      return [];
    }
    const last = chunk.lastIndexOf(NEWLINE);
    const head = chunk.subarray(0, last);
    const whole = this.#size === 0 ? head : Buffer.concat([...this.#held, head]);
    this.#size = chunk.length - last - 1;
    this.#held = this.#size === 0 ? [] : [chunk.subarray(last + 1)];
    return isUtf8(whole) ? whole.toString().split("\n") : splitInvalid(whole);
  }

  /** The start of a line whose end has not come. Empty if there is none. */
  get unfinished(): string {
    return startOf(this.#held, this.#size);
  }

  #overflow(chunk: Buffer): Unreadable {
    const start = startOf([...this.#held, chunk], this.#size + chunk.length);
    this.#skipping = true;
    this.#held = [];
    this.#size = 0;
    return { problem: `is longer than ${MAX_LINE_MIB} MiB`, start };
  }
}

/** Latin-1 keeps every byte, so the good lines around a bad one survive. */
function splitInvalid(bytes: Buffer): Line[] {
  return bytes
    .toString("latin1")
    .split("\n")
    .map((raw) => Buffer.from(raw, "latin1"))
    .map((line) =>
      isUtf8(line) ? line.toString() : { problem: "is not valid UTF-8", start: startOf([line], line.length) },
    );
}
