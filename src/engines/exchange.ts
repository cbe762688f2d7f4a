import type { Answer } from "../../oracles/market/answers.js";
import type { Event, Start } from "../../oracles/market/events.js";
import type { Breakdown } from "../../properties/engine.js";
import { BadReply } from "../wire/fields.js";
import { clip, type Line } from "../wire/lines.js";
import { checkStartReply, decodeAnswer, parseReply } from "../wire/replies.js";
import { encodeEvent, encodeStart } from "../wire/requests.js";

export type Request = Start | Event;

/** Few enough that the engine is at work while the next are encoded. */
const REQUESTS_PER_WRITE = 256;
const STARTED: Answer = { reports: [] };
const WRONG_SEQ = 'The reply\'s "seq" is not the request\'s: answer every request, in order, and echo its "seq".';
const EXTRA_LINE = "The engine answered one request with more than one line: put all its reports in one reply.";

/** A list of requests, and the replies read so far. It knows nothing of processes or time. */
export class Exchange {
  /** One for each request answered. A breakdown stands in place of the next. */
  readonly answers: Answer[] = [];
  breakdown: Breakdown | undefined;
  #sent = 0;
  /** A line with the previous request's `seq`: a second reply, or a misnumbered one. The lines after it tell which. */
  #repeat: string | undefined;
  /** Lines read from that one on. */
  #doubtful = 0;

  constructor(
    private readonly requests: readonly Request[],
    private readonly firstSeq: number,
    private readonly hasBook: boolean,
  ) {}

  get done(): boolean {
    return this.breakdown !== undefined || this.answers.length === this.requests.length;
  }

  /** Sends requests until `ahead` of them await a reply. */
  send(write: (lines: string) => void, ahead: number): void {
    const answered = this.answers.length + this.#doubtful;
    const until = Math.min(this.requests.length, answered + ahead);
    while (this.#sent < until) {
      const end = Math.min(until, this.#sent + REQUESTS_PER_WRITE);
      let lines = "";
      for (; this.#sent < end; this.#sent++) lines += this.#encode(this.#sent);
      write(lines);
    }
  }

  #encode(index: number): string {
    const request = this.requests[index] as Request;
    const seq = this.firstSeq + index;
    if (request.type === "start") return encodeStart(seq, request);
    return encodeEvent(seq, this.#asSent(request));
  }

  #asSent(event: Event): Event {
    return event.book && !this.hasBook ? { ...event, book: undefined } : event;
  }

  take(line: Line): void {
    if (this.#repeat !== undefined) {
      this.#weigh(line, this.#repeat);
      return;
    }
    const index = this.answers.length;
    const request = this.requests[index] as Request;
    let isReply = false;
    try {
      const reply = parseReply(line);
      const offset = reply.seq - this.firstSeq - index;
      if (offset === -1) {
        this.#repeat = clip(line);
        this.#doubtful = 1;
        return;
      }
      isReply = true;
      if (offset !== 0) throw new BadReply(WRONG_SEQ);
      if (request.type === "start") checkStartReply(reply);
      this.answers.push(request.type === "start" ? STARTED : decodeAnswer(reply, this.#asSent(request)));
    } catch (error) {
      if (!(error instanceof BadReply)) throw error;
      // The last request is sent only to bring out whatever trails the reply before it.
      this.#fail(error.message, clip(line), !isReply && index === this.requests.length - 1);
    }
  }

  /** No more lines will come. */
  abandon(breakdown: Breakdown): void {
    if (this.#repeat === undefined) this.breakdown = breakdown;
    else this.#fail(WRONG_SEQ, this.#repeat, false);
  }

  /** After a misnumbered reply the numbers fall back in line. After a second reply there are more lines than requests. */
  #weigh(line: Line, repeat: string): void {
    const index = this.answers.length + this.#doubtful++;
    if (index >= this.requests.length) this.#fail(EXTRA_LINE, repeat, true);
    else if (seqOf(line) === this.firstSeq + index) this.#fail(WRONG_SEQ, repeat, false);
  }

  #fail(message: string, line: string, blamePrevious: boolean): void {
    if (blamePrevious) this.answers.pop();
    this.breakdown = { clause: "engine.protocol", message, line };
  }
}

function seqOf(line: Line): number {
  try {
    return parseReply(line).seq;
  } catch {
    return Number.NaN;
  }
}
