import type { Answer } from "../../../oracles/market/answers.js";
import type { Event } from "../../../oracles/market/events.js";
import { printAnswer } from "../../../oracles/market/printed.js";
import { HOUR } from "../../../oracles/market/time.js";
import { rulebookAmong, whyNotComposed } from "../../../oracles/rulebooks.js";
import { type Field, fieldsInOrder, type Message } from "../codec.js";
import type { Link } from "../link.js";
import { readSetUp } from "../payloads.js";
import { isRequest, orderNamed, type Request, readRequest, viewsWanted } from "../requests.js";
import { returnRoute } from "../routing.js";
import type { Sequence } from "../sequence.js";
import { isSessionType, RESERVED_TAGS, TAG, TYPE } from "../tags.js";
import { isPeg } from "../terms.js";
import {
  BadField,
  escapeText,
  isSet,
  optional,
  REJECT,
  required,
  sentence,
  unescapeText,
  whole,
  writeJson,
} from "../values.js";
import type { Version } from "../versions.js";
import type { Asking, Client } from "./desk.js";
import { dictionaryOf } from "./dictionary.js";
import { type Rules, Venue } from "./venue.js";
import { WallClock } from "./wall-clock.js";

const BUSINESS_REJECT = { other: 0, unsupportedType: 3 } as const;
/** FIX leaves the tags from here up to its users. */
const FIRST_USER_TAG = 5000;
/** FIX leaves the message types that begin with this to its users. */
const USER_TYPE = "U";
/** The tags that say what a request asks for, and are in no repeating group. */
const SINGLE_TAGS: ReadonlySet<number> = new Set(Object.values(RESERVED_TAGS).filter((tag) => tag !== TAG.Text));
const NOTHING: Answer = { reports: [] };

/** One client of the acceptor. It outlives a connection, so that reports sent meanwhile can be asked for again. */
export class Account implements Client {
  extended = false;
  link: Link | undefined;
  #venue: Venue;
  /** Keeps its orders apart from other clients' in the shared book. */
  readonly #prefix: string;
  /** By each ClOrdID that the client has used, the reference's id of the order that it meant. */
  #ids = new Map<string, string>();
  /** What the next Sync says of the last event. */
  #untold = NOTHING;
  readonly #wallClock = new WallClock((id) => {
    if (!this.isTest) this.#venue.apply({ type: "cancel", time: this.#venue.now(), id });
  });

  constructor(
    public sequence: Sequence,
    private readonly rules: Rules,
    simulator: Venue,
  ) {
    this.#venue = simulator;
    this.#prefix = `${escapeText(sequence.theirCompId)} ${escapeText(sequence.ourCompId)} `;
  }

  /** Whether it has a session of its own, which is of no use once it has left. */
  get isTest(): boolean {
    return !this.#venue.isShared;
  }

  get version(): Version {
    return this.sequence.version;
  }

  send(type: string, fields: readonly Field[]): void {
    if (this.link) this.link.send(type, fields);
    else this.sequence.write(type, fields);
  }

  handle(message: Message): void {
    if (isSessionType(message.type) || message.type === TYPE.BusinessMessageReject) return;
    this.extended ||= [...message.fields.keys()].some((tag) => tag >= FIRST_USER_TAG);
    if (message.type === TYPE.SyncRequest) this.#sync(message);
    else if (message.type === TYPE.SetUp) this.#setUp(message);
    else if (isRequest(message)) this.#request(message);
    else if (message.type.startsWith(USER_TYPE) || dictionaryOf(this.version).messageTypes.has(message.type)) {
      this.#rejectWhole(message, "unsupportedType", "Unsupported message type");
    } else throw new BadField(`has a MsgType (35) that ${this.version} does not define`, TAG.MsgType, REJECT.type);
  }

  #sync(request: Message): void {
    const { reports, book, depth } = this.#untold;
    this.send(TYPE.Sync, [
      [TAG.TestReqID, required(request, TAG.TestReqID)],
      [this.rules.tags.Payload, reports.length > 0 || book || depth ? writeJson(printAnswer(this.#untold)) : undefined],
    ]);
    this.#untold = NOTHING;
  }

  #setUp(message: Message): void {
    const event = readSetUp(message, this.rules.tags, this.#venue.now());
    if (event.type !== "start") {
      this.#apply(event, this.rules.tags.Payload);
    } else if (rulebookAmong(this.rules.rulebooks, event.rulebook)) {
      this.#venue = new Venue(this.rules, event);
      this.#ids = new Map();
      this.#untold = NOTHING;
    } else {
      this.#rejectWhole(
        message,
        "other",
        whyNotComposed(event.rulebook) ?? `There is no rulebook named ${event.rulebook}`,
      );
    }
  }

  #request(message: Message): void {
    const { tags } = this.rules;
    const clOrdId = required(message, TAG.ClOrdID);
    if (isSet(message, TAG.PossResend) && this.#ids.has(clOrdId)) return;
    if (message.repeats) refuseContradictions(message);
    const time = optional(message, tags.EventTime, whole) ?? this.#venue.now();
    const named = orderNamed(message, (orderId) => this.#venue.desk.clOrdIdOf(orderId, this));
    const stated = readRequest(message, tags, this.#idOf(named), time, this.isTest);
    const keepsOwnTime = this.isTest || message.fields.has(tags.EventTime);
    const read = keepsOwnTime ? stated : this.#wallClock.translate(stated, message);
    const event = { ...this.#withPortDefaults(read, message), ...viewsWanted(message, tags) };
    const asking: Asking = { client: this, event, message };
    // A reused ClOrdID on an order is the reference's to reject, but it never sees those of cancels and replaces.
    if (event.type !== "order" && this.#ids.has(clOrdId)) {
      this.#venue.desk.refuse(asking, "Duplicate ClOrdID");
    } else {
      this.#apply(event, tags.EventTime, asking);
      this.#ids.set(clOrdId, event.id);
      if (event.type === "order" && !keepsOwnTime && this.#venue.hasAccepted) this.#wallClock.start(event.id, message);
    }
  }

  #idOf(clOrdId: string): string {
    return this.#ids.get(clOrdId) ?? (this.isTest ? unescapeText(clOrdId) : this.#prefix + clOrdId);
  }

  #withPortDefaults(event: Request, { fields }: Message): Request {
    if (event.type !== "order" || fields.has(this.rules.tags.RoutingInst) || !this.#venue.routes) return event;
    return isPeg(event.kind) || event.iso || event.retailProgram ? event : { ...event, routable: true };
  }

  #apply(event: Event, timeTag: number, asking?: Asking): void {
    if (this.#venue.isPast(event.time) || event.time >= 24 * HOUR) {
      throw new BadField("has a time that goes back, or is not within the day", timeTag);
    }
    this.#untold = this.#venue.apply(event, asking);
  }

  #rejectWhole(message: Message, reason: keyof typeof BUSINESS_REJECT, text: string): void {
    this.send(TYPE.BusinessMessageReject, [
      ...returnRoute(message),
      [TAG.RefSeqNum, message.fields.get(TAG.MsgSeqNum)],
      [TAG.RefMsgType, message.type],
      [TAG.BusinessRejectReason, BUSINESS_REJECT[reason]],
      [TAG.Text, sentence(text)],
    ]);
  }
}

/** To take either of two values would be a guess. A value that is only said twice is harmless. */
function refuseContradictions(message: Message): void {
  for (const [tag, value] of fieldsInOrder(message)) {
    if (SINGLE_TAGS.has(tag) && value !== message.fields.get(tag)) {
      throw new BadField(`has tag ${tag} more than once`, tag, REJECT.repeated);
    }
  }
}
