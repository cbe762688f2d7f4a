import type { Event, Start } from "../../../oracles/market/events.js";
import type { Time } from "../../../oracles/market/time.js";
import type { Hello } from "../../../properties/engine.js";
import type { TraceItem } from "../../trace.js";
import { isReject, rejection } from "../executions.js";
import { readSetUp } from "../payloads.js";
import { Queue } from "../queue.js";
import { orderNamed, readRequest, viewsWanted } from "../requests.js";
import { idOf, SyncedReader } from "../synced.js";
import { TAG, TYPE, type VenueTags } from "../tags.js";
import { BadField, optional, whole } from "../values.js";
import type { Logged } from "./source.js";

const MAX_UNANSWERED = 100_000;

/** The log of one connection to a test build, where each Sync ends the answer to the oldest event. */
export class LoggedTest {
  readonly #asked = new Queue<{ event: Start | Event; file: string; line: number; seq: number }>();
  readonly #reader: SyncedReader;
  #time: Time = 0;
  #synced = true;

  constructor(
    private readonly tags: VenueTags,
    private readonly hello: Hello | undefined,
    private readonly tell: (item: TraceItem) => void,
  ) {
    this.#reader = new SyncedReader(tags);
  }

  /** Takes a request, a SetUp or a SyncRequest. */
  sent(message: Logged): void {
    if (message.type === TYPE.SyncRequest) {
      if (this.#synced) throw new BadField("is a SyncRequest that follows no event", TAG.MsgType);
      this.#synced = true;
      return;
    }
    if (!this.#synced) throw new BadField("follows an event that had no SyncRequest (U2) after it", TAG.MsgType);
    if (this.#asked.size > MAX_UNANSWERED) throw new BadField("follows a flood of events with no Sync", TAG.MsgType);
    const event = message.type === TYPE.SetUp ? readSetUp(message, this.tags, this.#time) : this.#request(message);
    this.#time = event.type === "start" ? 0 : event.time;
    this.#synced = false;
    this.#asked.push({ event, file: message.file, line: message.line, seq: message.seq });
  }

  received(message: Logged): void {
    const asked = this.#asked.first;
    if (!asked) return;
    const { event, file, line, seq } = asked;
    if (isReject(message)) {
      const named = Number(message.fields.get(TAG.RefSeqNum)) === seq;
      if (!named || !("id" in event))
        throw new BadField("rejects a test's set-up, so the rest is no test", TAG.MsgType);
      this.#reader.add(rejection(event.id, message));
    }
    const answer = this.#reader.read(message, event.type === "start" ? undefined : event);
    if (!answer) return;
    this.#asked.shift();
    if (event.type === "start") this.tell({ type: "start", start: event, file, line, hello: this.hello });
    else this.tell({ type: "step", event, answer, file, line });
  }

  #request(message: Logged): Event {
    const time = optional(message, this.tags.EventTime, whole) ?? this.#time;
    return { ...readRequest(message, this.tags, idOf(orderNamed(message)), time), ...viewsWanted(message, this.tags) };
  }
}
