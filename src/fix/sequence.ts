import { encodeFields, type Field, frame } from "./codec.js";
import { HEADER_TAGS, isSessionType, TAG, TYPE } from "./tags.js";
import { timestamp } from "./values.js";
import type { Version } from "./versions.js";

/** What falls out of the store is gap-filled instead of resent. */
export const STORE_BYTES = 4 * 1024 * 1024;
const BYTES_PER_ENTRY = 100;

interface Sent {
  readonly type: string;
  readonly body: string;
  readonly time: string;
}

/** The side of a FIX session that outlives a connection: its sequence numbers, and what it may have to resend. */
export class Sequence {
  nextIn = 1;
  nextOut = 1;
  readonly #address: string;
  readonly #store = new Map<number, Sent>();
  #oldest = 1;
  #storedBytes = 0;

  constructor(
    readonly ourCompId: string,
    readonly theirCompId: string,
    readonly version: Version,
    /** They go on every message that does not have its own. */
    public subIds: readonly Field[] = [],
  ) {
    this.#address = encodeFields([
      [TAG.SenderCompID, ourCompId],
      [TAG.TargetCompID, theirCompId],
    ]);
  }

  /** Numbers the next message, and gives its bytes. Any header fields among `fields` go in the header. */
  write(type: string, fields: readonly Field[]): string {
    const sent = { type, body: this.#encode(fields), time: timestamp() };
    const seq = this.nextOut++;
    // Of the session layer's messages, only a Reject is ever resent.
    if (!isSessionType(type) || type === TYPE.Reject) this.#keep(seq, sent);
    return this.#frame(seq, sent, false);
  }

  /** The answer to a ResendRequest. An `end` of 0 means all that was sent. */
  resend(begin: number, end: number): string {
    const last = end === 0 ? this.nextOut - 1 : Math.min(end, this.nextOut - 1);
    let bytes = "";
    let next = Math.max(begin, 1);
    for (const [seq, sent] of this.#store) {
      if (seq < next || seq > last) continue;
      bytes += this.#gapFill(next, seq) + this.#frame(seq, sent, true);
      next = seq + 1;
    }
    return bytes + this.#gapFill(next, last + 1);
  }

  #encode(fields: readonly Field[]): string {
    const header = fields.filter(([tag, value]) => value !== undefined && HEADER_TAGS.has(tag));
    if (header.length === 0) return encodeFields(this.subIds) + encodeFields(fields);
    const subIds = this.subIds.filter(([tag]) => !header.some(([own]) => own === tag));
    return encodeFields([...subIds, ...header, ...fields.filter(([tag]) => !HEADER_TAGS.has(tag))]);
  }

  #gapFill(from: number, to: number): string {
    if (from >= to) return "";
    const body = this.#encode([
      [TAG.GapFillFlag, "Y"],
      [TAG.NewSeqNo, to],
    ]);
    return this.#frame(from, { type: TYPE.SequenceReset, body, time: timestamp() }, true);
  }

  #frame(seq: number, { type, body, time }: Sent, again: boolean): string {
    const header = encodeFields([
      [TAG.MsgSeqNum, seq],
      [TAG.PossDupFlag, again ? "Y" : undefined],
      [TAG.SendingTime, again ? timestamp() : time],
      [TAG.OrigSendingTime, again ? time : undefined],
    ]);
    return frame(encodeFields([[TAG.MsgType, type]]) + this.#address + header + body, this.version);
  }

  #keep(seq: number, sent: Sent): void {
    if (this.#store.size === 0) this.#oldest = seq;
    this.#store.set(seq, sent);
    this.#storedBytes += sent.body.length + BYTES_PER_ENTRY;
    for (; this.#storedBytes > STORE_BYTES; this.#oldest++) {
      const dropped = this.#store.get(this.#oldest);
      if (dropped) this.#storedBytes -= dropped.body.length + BYTES_PER_ENTRY;
      this.#store.delete(this.#oldest);
    }
  }
}
