import { checksum, framingProblem, Garbled, type Message, parseFields, SOH } from "../codec.js";
import { TAG, TYPE } from "../tags.js";
import { isSet, required, whole } from "../values.js";
import { Queue } from "./queue.js";

/** A message, and its place in the log. */
export interface Logged extends Message {
  readonly line: number;
  /** Its SenderCompID and TargetCompID, and the same the other way round. */
  readonly route: string;
  readonly routeBack: string;
  readonly seq: number;
}

export const MESSAGE_START = new RegExp(`(?<!\\d)8=FIXT?\\.\\d\\.\\d(${SOH}|\\||\\^A)9=`);
/** A line that holds part of a message, as opposed to a logger's own remark. */
const MESSAGE_PART = new RegExp(
  `(?:^|\\s)8=FIX|(?:${SOH}|\\||\\^A)\\d+=.*(?:${SOH}|\\||\\^A)\\d+=|(?:${SOH}|\\||\\^A)10=\\d`,
);

/** A printable delimiter may also stand in a value, so it counts only before a tag. */
const DELIMITERS: Readonly<Record<string, RegExp>> = { "|": /\|(?=\d+=)/g, "^A": /\^A(?=\d+=)/g };
const TRAILER = /10=\d{3}(?!\d)/g;

/** The messages on one line, between whatever a logger has put before and after them. */
export function messagesOn(text: string, verify: boolean): (Message | Garbled)[] {
  const messages: (Message | Garbled)[] = [];
  let rest = text;
  for (let start = MESSAGE_START.exec(rest); start; start = MESSAGE_START.exec(rest)) {
    const delimiter = start[1] as string;
    const end = trailerEnd(rest, start.index, delimiter);
    if (end < 0) return [new Garbled("is cut short: it has no CheckSum (10)", rest)];
    messages.push(restore(rest.slice(start.index, end), delimiter, verify));
    rest = rest.slice(end);
  }
  if (MESSAGE_PART.test(rest)) messages.push(new Garbled("is damaged: it does not begin with 8=FIX and 9=", rest));
  return messages;
}

function trailerEnd(text: string, from: number, delimiter: string): number {
  TRAILER.lastIndex = from;
  for (let found = TRAILER.exec(text); found; found = TRAILER.exec(text)) {
    if (text.endsWith(delimiter, found.index)) return TRAILER.lastIndex;
  }
  return -1;
}

/** Puts back the bytes that were on the wire, and checks them. */
function restore(logged: string, delimiter: string, verify: boolean): Message | Garbled {
  const pattern = DELIMITERS[delimiter];
  // The copy also lets go of the chunk of the file that the line was cut from.
  const raw = Buffer.from((pattern ? logged.replace(pattern, SOH) : logged) + SOH).toString("latin1");
  const problem = verify ? framingProblem(raw) : undefined;
  // Some loggers sum the delimiter that they print.
  const summedAsPrinted = () => checksum(Buffer.from(logged.slice(0, -6)).toString("latin1")) === logged.slice(-3);
  if (!problem || (problem.includes("wrong CheckSum") && summedAsPrinted())) return parseFields(raw);
  return new Garbled(`${problem}; if the log was edited on purpose, set fixSession.verifyLogs to false`, raw);
}

export function placeInLog(message: Message, line: number): Logged {
  const [sender, target] = [required(message, TAG.SenderCompID), required(message, TAG.TargetCompID)];
  const { type, fields, raw } = message;
  const seq = whole(message, TAG.MsgSeqNum);
  return { type, fields, raw, line, seq, route: sender + SOH + target, routeBack: target + SOH + sender };
}

/** How far back a resent message can be moved, and a line that was logged twice can be recognised. */
const WINDOW = 2000;
const MAX_GAPS = 1000;

interface Stream {
  next: number;
  /** The numbers that were skipped, as ranges that include both ends. */
  gaps: [number, number][];
}

/**
 * Gives each message once, in the order in which it was meant. A gap alone is no error, since many loggers leave out
 * heartbeats; but a resent message that fills one is moved back to its place.
 */
export class Resequencer {
  readonly #window = new Queue<Logged>();
  readonly #recent = new Set<string>();
  readonly #streams = new Map<string, Stream>();

  /** Gives the message that leaves the window, if one does. */
  push(message: Logged): Logged | undefined {
    // After a reset, a new message may be the twin of an old one.
    if (message.type === TYPE.Logon) this.#recent.clear();
    if (this.#recent.has(message.raw)) return undefined;
    const { route, seq } = message;
    const stream = this.#streams.get(route) ?? { next: seq, gaps: [] };
    this.#streams.set(route, stream);
    if (seq < stream.next && isSet(message, TAG.PossDupFlag)) {
      if (!fillGap(stream, seq)) return undefined;
      const logon = this.#window.findLast((other) => other.route === route && other.seq === 1);
      const since = logon?.line ?? 0;
      this.#window.insert(message, (other) => other.route === route && other.seq > seq && other.line > since);
    } else {
      if (seq > stream.next && stream.gaps.push([stream.next, seq - 1]) > MAX_GAPS) stream.gaps.shift();
      // A lower number that is no duplicate means that the sequence was reset.
      if (seq < stream.next) stream.gaps = [];
      stream.next = seq + 1;
      this.#window.push(message);
    }
    this.#recent.add(message.raw);
    return this.#window.size > WINDOW ? this.shift() : undefined;
  }

  shift(): Logged | undefined {
    const message = this.#window.shift();
    if (message) this.#recent.delete(message.raw);
    return message;
  }
}

function fillGap({ gaps }: Stream, seq: number): boolean {
  const index = gaps.findLastIndex(([from, to]) => from <= seq && seq <= to);
  const [from, to] = gaps[index] ?? [];
  if (from === undefined || to === undefined) return false;
  const sides: [number, number][] = [
    [from, seq - 1],
    [seq + 1, to],
  ];
  gaps.splice(index, 1, ...sides.filter(([low, high]) => low <= high));
  return true;
}
