import type { Answer } from "../../../oracles/market/answers.js";
import type { Event, ReplaceEvent, Session } from "../../../oracles/market/events.js";
import { printEvent, printStart } from "../../../oracles/market/printed.js";
import type { Transcript } from "../../../properties/engine.js";
import { UsageError } from "../../errors.js";
import type { Message } from "../codec.js";
import { isReject, outcomeOf, refusesTerms, refusesType, rejection } from "../executions.js";
import { type Extras, type Request, RequestWriter, termsOf } from "../requests.js";
import { changeName, SyncedReader } from "../synced.js";
import { TAG, TYPE, type VenueTags } from "../tags.js";
import { writeTermsExactly } from "../terms.js";
import { BadField, escapeText, required, writeJson } from "../values.js";
import { Broken, type Connection, rejectedByPeer } from "./connection.js";
import { limitError } from "./limits.js";
import { TotalsWatch } from "./totals-watch.js";

/** How many events may be on their way at once. */
const WINDOW = 500;

/** Plays one session against a test build. Each event is followed by a SyncRequest, and need not wait for its Sync. */
export class TestBuildSession {
  readonly #answers: Answer[] = [];
  #started = false;
  #isUnknownType = false;
  #overLimit: UsageError | undefined;
  readonly #reader: SyncedReader;
  readonly #totals: TotalsWatch;
  readonly #writer: RequestWriter;
  /** By order id, its replace that has no answer yet: what we next say of that order depends on it. */
  readonly #replacing = new Map<string, { index: number; clOrdId: string }>();
  /** The MsgSeqNum of each event, by which a Reject names it. */
  readonly #numbers: number[] = [];

  constructor(
    private readonly connection: Connection,
    private readonly session: Session,
    private readonly tags: VenueTags,
    extras: Extras,
    private readonly seeksLimits = false,
  ) {
    this.#totals = new TotalsWatch(tags);
    this.#reader = new SyncedReader(tags);
    this.#writer = new RequestWriter(
      {
        nameOrder: escapeText,
        nameChange: (id) => changeName(id, this.#numbers.length),
        writeTerms: (terms) => writeTermsExactly(terms, tags, session.start.date),
        extras,
      },
      session.start.securities[0]?.symbol ?? "NONE",
    );
  }

  async play(): Promise<Transcript> {
    const { start, events } = this.session;
    this.connection.reader = (message) => this.#read(message);
    try {
      this.connection.send(TYPE.SetUp, [[this.tags.Payload, writeJson(printStart(start))]]);
      this.connection.send(TYPE.SyncRequest, [[TAG.TestReqID, 0]]);
      for (const [index, event] of events.entries()) {
        const replace = "id" in event ? this.#replacing.get(event.id) : undefined;
        const mayShrink = event.type === "replace" && this.#writer.mayShrink(event.id);
        const needed = mayShrink ? index : Math.max(replace ? replace.index + 1 : 0, index - WINDOW);
        if (this.#answers.length < needed) await this.#answered(needed);
        this.#send(event, index);
      }
      await this.#answered(events.length);
      if (this.#overLimit && !this.seeksLimits) throw this.#overLimit;
      return this.#totals.transcriptOf(this.#answers);
    } catch (error) {
      if (!(error instanceof Broken)) throw error;
      if (this.#isUnknownType)
        throw new UsageError(`the engine is no test build: it does not know SetUp (U1)\n${error.breakdown.line}`);
      return { answers: this.#answers, breakdown: error.breakdown };
    } finally {
      this.connection.reader = () => {};
    }
  }

  /** Each answer has the whole timeout to itself. */
  async #answered(count: number): Promise<void> {
    const late = "did not answer in time: a test build must answer each SyncRequest (U2) with a Sync (U3)";
    if (!this.#started) await this.connection.until(() => this.#started, late);
    while (this.#answers.length < count) {
      const before = this.#answers.length;
      await this.connection.until(() => this.#answers.length > before, late);
    }
  }

  #send(event: Event, index: number): void {
    this.#numbers.push(this.connection.sequence.nextOut);
    if ("id" in event) this.#sendRequest(event, index);
    else this.connection.send(TYPE.SetUp, [[this.tags.Payload, writeJson(printEvent(event))]]);
    this.connection.send(TYPE.SyncRequest, [[TAG.TestReqID, index + 1]]);
  }

  #sendRequest(event: Request, index: number): void {
    const { type, clOrdId, fields } = this.#writer.write(event);
    if (event.type === "replace") this.#replacing.set(event.id, { index, clOrdId });
    this.#totals.sent(type, fields);
    this.connection.send(type, [
      ...fields,
      [this.tags.EventTime, event.time],
      [this.tags.BookWanted, event.book ? "Y" : undefined],
      [this.tags.DepthWanted, event.depth ? "Y" : undefined],
      [this.tags.NamedTerms, event.type === "replace" ? Object.keys(termsOf(event)).join(" ") || "none" : undefined],
    ]);
  }

  #read(message: Message): void {
    const index = this.#started ? this.#answers.length : -1;
    const event = this.session.events[index];
    if (event && "id" in event && (isReject(message) || outcomeOf(message) === "rejected")) {
      this.#overLimit ??= limitError(event, message);
    }
    if (isReject(message)) {
      this.#isUnknownType = !this.#started && refusesType(message);
      const named = Number(message.fields.get(TAG.RefSeqNum)) === this.#numbers[index];
      if (named && event && "id" in event && refusesTerms(message)) this.#reader.add(rejection(event.id, message));
      else this.connection.fail(rejectedByPeer(message));
      return;
    }
    const awaited = index < this.#numbers.length ? String(index + 1) : undefined;
    if (message.type === TYPE.Sync && required(message, TAG.TestReqID) !== awaited) {
      throw new BadField(
        "is a Sync out of turn: echo the TestReqID (112) of each SyncRequest, in order",
        TAG.TestReqID,
      );
    }
    this.#totals.received(message);
    const answer = this.#reader.read(message, event);
    if (!answer) return;
    if (!event && answer.reports.length > 0) {
      throw new BadField("ends an answer to start that has reports: wipe the last session silently", TAG.MsgType);
    }
    this.#started = true;
    if (event) this.#answers.push(answer);
    if (event?.type === "replace") this.#settle(event, answer);
    for (const report of answer.reports) if (report.type === "cancelled") this.#writer.shrunk(report.id, report.qty);
  }

  #settle(event: ReplaceEvent, { reports }: Answer): void {
    const clOrdId = this.#replacing.get(event.id)?.clOrdId;
    this.#replacing.delete(event.id);
    const accepted = reports.some((report) => report.type === "replaced" && report.id === event.id);
    if (accepted && clOrdId) this.#writer.replaced(event, clOrdId);
  }
}
