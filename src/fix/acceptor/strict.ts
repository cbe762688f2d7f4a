import { fieldsInOrder, type Message, SOH } from "../codec.js";
import type { Checks } from "../link.js";
import { isRequest } from "../requests.js";
import { TAG, TYPE, type VenueTags } from "../tags.js";
import { PEGGED_ORD_TYPE_CODES, termTagNumbers } from "../term-tags.js";
import { BadField, isSet, REJECT, required } from "../values.js";
import type { Version } from "../versions.js";
import { type Dictionary, dictionaryOf, type Layout } from "./dictionary.js";

/** How far a SendingTime may be from our clock. It is QuickFIX's default, and the FIX session tests' example. */
const MAX_SKEW_MS = 120_000;
const TIMESTAMP = /^(\d{4})(\d\d)(\d\d)-(\d\d:\d\d):([0-5]\d|60)(\.(?:\d{3}){1,4})?$/;

const FORMATS: Readonly<Record<string, (value: string) => boolean>> = {
  int: (value) => /^-?\d+$/.test(value),
  count: (value) => /^\d+$/.test(value),
  float: (value) => /^-?(\d+(\.\d*)?|\.\d+)$/.test(value),
  char: (value) => value.length === 1,
  boolean: (value) => value === "Y" || value === "N",
  timestamp: (value) => !Number.isNaN(millisecondsOf(value)),
  date: (value) => !Number.isNaN(millisecondsOf(`${value}-00:00:00`)),
};

/** What a Cboe port needs of each request, in place of the standard's list. The reader asks for an order's terms. */
const CBOE_REQUIRES: Readonly<Record<string, readonly number[]>> = { [TYPE.NewOrderSingle]: [TAG.Rule80A] };

function millisecondsOf(timestamp: string): number {
  const [, year, month, day, minute, second, fraction = ""] = TIMESTAMP.exec(timestamp) ?? [];
  return Date.parse(`${year}-${month}-${day}T${minute}:00Z`) + Number(`${second}${fraction}`) * 1000;
}

function timeIn(message: Message, tag: number): number {
  const time = millisecondsOf(required(message, tag));
  if (Number.isNaN(time)) throw new BadField(`has no UTC timestamp in tag ${tag}`, tag, REJECT.format);
  return time;
}

/** The checks of `fixSession.strict`: those that a client can fail and still be understood. */
export class StrictChecks implements Checks {
  readonly #dictionary: Dictionary;
  /** The tags of a request that the simulator reads, and so judges itself, whether or not the standard has them. */
  readonly #ownTags: ReadonlySet<number>;

  constructor(
    version: Version,
    tags: VenueTags,
    private readonly isCboe: boolean,
  ) {
    this.#dictionary = dictionaryOf(version);
    this.#ownTags = new Set([...termTagNumbers(tags), ...Object.values(tags)]);
  }

  isGarbled({ raw }: Message): boolean {
    return !raw.split(SOH, 3)[2]?.startsWith(`${TAG.MsgType}=`);
  }

  onArrival(message: Message): void {
    const sentAt = timeIn(message, TAG.SendingTime);
    if (Math.abs(sentAt - Date.now()) > MAX_SKEW_MS) {
      const problem = `has a SendingTime (52) more than ${MAX_SKEW_MS / 1000} seconds from the time in UTC`;
      throw new BadField(problem, TAG.SendingTime, REJECT.sendingTime);
    }
    // A gap fill stands for messages that had various times, so it need not give one.
    const isResent = isSet(message, TAG.PossDupFlag) && message.type !== TYPE.SequenceReset;
    if (isResent && timeIn(message, TAG.OrigSendingTime) > sentAt) {
      throw new BadField("has an OrigSendingTime (122) after its SendingTime", TAG.OrigSendingTime, REJECT.sendingTime);
    }
  }

  inTurn(message: Message): void {
    const { header, trailer, bodies } = this.#dictionary;
    const body = bodies.get(message.type);
    const reading = new Reading(fieldsInOrder(message));
    let reached = 0;
    for (let tag = reading.tag; tag !== undefined; tag = reading.tag) {
      const part = header.has(tag) ? 0 : trailer.has(tag) ? 2 : 1;
      if (part < reached)
        throw new BadField(`has tag ${tag} out of the order header, body, trailer`, tag, REJECT.order);
      reached = part;
      const layout = [header, body, trailer][part];
      if (layout?.has(tag)) reading.take(layout);
      else this.#takeOther(message, reading, body);
    }
    for (const [tag, value] of reading.taken) this.#checkValue(message, tag, value);
    for (const tag of this.#requiredOf(message, body)) required(message, tag);
    if (this.isCboe) checkPeg(message);
  }

  /** A tag that the standard does not give to this message. */
  #takeOther(message: Message, reading: Reading, body: Layout | undefined): void {
    const tag = reading.tag as number;
    const isDefined = this.#dictionary.tags.has(tag);
    // We have no layout for our own messages or for those that we refuse whole, and no list of all Cboe's tags.
    if (!body || (this.isCboe && (!isDefined || tag === TAG.Rule80A))) reading.skip();
    else if (isRequest(message) && this.#ownTags.has(tag)) reading.take(new Map());
    else if (isDefined) throw new BadField(`has tag ${tag}, which is not for its MsgType`, tag, REJECT.tagNotForType);
    else throw new BadField(`has tag ${tag}, which is not defined`, tag, REJECT.tag);
  }

  #checkValue(message: Message, tag: number, value: string): void {
    const format = this.#dictionary.formats.get(tag) ?? "";
    if (FORMATS[format]?.(value) === false) throw new BadField(`has no ${format} in tag ${tag}`, tag, REJECT.format);
    const allowed = this.#dictionary.values.get(tag);
    if (!allowed || (isRequest(message) && this.#ownTags.has(tag))) return;
    if (!(format === "list" ? value.split(" ") : [value]).every((each) => allowed.has(each))) {
      throw new BadField(`has a value in tag ${tag} that the standard does not list`, tag);
    }
  }

  #requiredOf(message: Message, body: Layout = new Map()): number[] {
    const { header } = this.#dictionary;
    if (!this.isCboe) return [...requiredIn(header), ...requiredIn(body)];
    const inBody = isRequest(message) ? (CBOE_REQUIRES[message.type] ?? []) : requiredIn(body);
    return [...requiredIn(header), TAG.SenderSubID, TAG.TargetSubID, ...inBody];
  }
}

const requiredIn = (layout: Layout): number[] => [...layout].filter(([, { required }]) => required).map(([tag]) => tag);

function checkPeg({ type, fields }: Message): void {
  if (type !== TYPE.NewOrderSingle || fields.get(TAG.OrdType) !== "P") return;
  if (PEGGED_ORD_TYPE_CODES.test(fields.get(TAG.ExecInst) ?? "")) return;
  throw new BadField("has OrdType (40) P, which goes only with ExecInst (18) L, M, m, P, Q or R", TAG.OrdType);
}

/** Walks through a message's fields, and holds each repeating group to its count. */
class Reading {
  readonly taken: (readonly [number, string])[] = [];
  readonly #seen = new Set<number>();
  #at = 0;

  constructor(private readonly fields: readonly (readonly [number, string])[]) {}

  /** The tag of the next field. */
  get tag(): number | undefined {
    return this.fields[this.#at]?.[0];
  }

  skip(): void {
    this.#at++;
  }

  /** Takes the next field, with the entries of its group if it counts one. `seen` holds the tags beside it. */
  take(layout: Layout, seen = this.#seen): void {
    const field = this.fields[this.#at++] as readonly [number, string];
    const [tag, value] = field;
    if (seen.has(tag)) throw new BadField(`has tag ${tag} more than once`, tag, REJECT.repeated);
    seen.add(tag);
    this.taken.push(field);
    const group = layout.get(tag)?.group;
    if (!group || !/^\d+$/.test(value)) return;
    const entries = this.#takeEntries(group);
    if (entries !== Number(value)) {
      throw new BadField(`counts ${Number(value)} entries in tag ${tag}, but has ${entries}`, tag, REJECT.groupCount);
    }
  }

  #takeEntries(group: Layout): number {
    const [first] = group.keys();
    let entries = 0;
    let seen = new Set<number>();
    for (let tag = this.tag; tag !== undefined && group.has(tag); tag = this.tag) {
      if (tag === first) [entries, seen] = [entries + 1, new Set()];
      if (entries === 0 || seen.has(tag)) {
        throw new BadField(`has an entry of a group that does not begin with tag ${first}`, tag, REJECT.groupOrder);
      }
      this.take(group, seen);
    }
    return entries;
  }
}
