import type { Socket } from "node:net";
import type { Breakdown } from "../../../properties/engine.js";
import { Deadline } from "../../deadline.js";
import { type Field, type Message, shown } from "../codec.js";
import { type Ending, Link } from "../link.js";
import type { Secrets } from "../secrets.js";
import type { Sequence } from "../sequence.js";
import { TAG, TYPE } from "../tags.js";
import { whole } from "../values.js";

const LOGOUT_MS = 1000;

const CLAUSES = { gone: "engine.crash", silent: "engine.timeout", protocol: "engine.protocol" } as const;

/** Thrown by a wait that the engine has ended. */
export class Broken extends Error {
  constructor(readonly ending: Ending) {
    super(ending.problem);
  }

  get breakdown(): Breakdown {
    const { kind, problem, raw } = this.ending;
    return { clause: CLAUSES[kind], message: `The engine ${problem}.`, ...(raw ? { line: shown(raw) } : {}) };
  }
}

/** The initiator's hold on one connection. Any fault of the peer's ends it: on TCP, a garbled message is a bug. */
export class Connection {
  /** Takes each message that comes. It may throw `BadField`. */
  reader: (message: Message) => void = () => {};
  /** The peer's Logon. */
  logon: Message | undefined;
  /** The BeginString of the peer's first message, whatever that was. */
  beginString: string | undefined;
  /** The code of the error that broke the socket, if one did. */
  socketError: string | undefined;
  #ending: Ending | undefined;
  #wake: (() => void) | undefined;
  #nudging = false;
  #barriers = 0;
  #barrierBack = true;
  readonly #link: Link;

  constructor(
    socket: Socket,
    readonly sequence: Sequence,
    private readonly secrets: Secrets,
    private readonly timing: { readonly timeoutMs: number; readonly heartbeatMs: number },
  ) {
    socket.once("error", ({ code }: NodeJS.ErrnoException) => (this.socketError = code));
    this.#link = new Link(socket, {
      first: (message) => this.#first(message),
      message: (message) => this.#message(secrets.maskMessage(message)),
      fault: (problem, raw) => this.fail({ kind: "protocol", problem, raw }),
      ended: (ending) => this.fail(ending),
    });
    this.#link.address(sequence);
  }

  get isUp(): boolean {
    return this.#ending === undefined;
  }

  send(type: string, fields: readonly Field[]): void {
    this.#link.send(type, fields);
  }

  /** Ends the connection, and any wait on it. The first reason stands. */
  fail(ending: Ending): void {
    if (this.#ending) return;
    this.#ending = { ...ending, raw: ending.raw && this.secrets.mask(ending.raw) };
    if (this.logon) this.#link.end(ending);
    else this.#link.drop();
    this.#wake?.();
  }

  /** Waits until the peer has answered a test request, and so has read all that we sent before it. */
  barrier(): Promise<void> {
    this.#barriers++;
    this.#barrierBack = false;
    this.#sendBarrier();
    return this.until(() => this.#barrierBack, "did not answer a TestRequest in time");
  }

  /** Waits until a message makes `done` true. Throws `Broken` if the connection ends or the time runs out first. */
  async until(done: () => boolean, lateness: string, timeoutMs = this.timing.timeoutMs): Promise<void> {
    if (!done() && !this.#ending) {
      const deadline = new Deadline(timeoutMs, () => this.fail(this.#late(lateness)));
      await new Promise<void>((resolve) => {
        this.#wake = () => {
          if (done() || this.#ending) resolve();
        };
      });
      this.#wake = undefined;
      deadline.cancel();
    }
    if (!done()) this.check();
  }

  /** Throws `Broken` if the connection has ended. */
  check(): void {
    if (this.#ending) throw new Broken(this.#ending);
  }

  async close(): Promise<void> {
    this.reader = () => {};
    this.#link.logOut();
    await this.until(() => !this.isUp, "did not confirm the Logout", Math.min(LOGOUT_MS, this.timing.timeoutMs));
  }

  #late(problem: string): Ending {
    const raw = this.#link.unfinished;
    if (raw) return { kind: "protocol", problem: "sent a message that is shorter than its BodyLength (9)", raw };
    if (this.#link.inGap) return { kind: "protocol", problem: "skipped a MsgSeqNum (34), and did not resend it" };
    return { kind: "silent", problem };
  }

  #first(message: Message): void {
    this.beginString = message.fields.get(TAG.BeginString);
    if (message.type !== TYPE.Logon) {
      this.fail({ kind: "gone", problem: "refused the Logon", raw: message.raw });
      return;
    }
    // What the peer sent on earlier connections is about other sessions, so we never ask for it.
    this.sequence.nextIn = whole(message, TAG.MsgSeqNum);
    this.#link.begin(message, this.sequence, this.timing.heartbeatMs);
  }

  #message(message: Message): void {
    if (this.#ending) return;
    const { type, fields } = message;
    if (type === TYPE.Logon) this.logon ??= message;
    if (type === TYPE.Heartbeat && fields.get(TAG.TestReqID) === String(this.#barriers)) this.#barrierBack = true;
    // A gap fill, ours or theirs, may have covered the test request or its answer.
    if ((type === TYPE.ResendRequest || type === TYPE.SequenceReset) && !this.#barrierBack) this.#sendBarrier();
    this.reader(message);
    this.#wake?.();
    if (type !== TYPE.Heartbeat || fields.has(TAG.TestReqID)) this.#nudge();
  }

  /**
   * A peer that keeps Nagle's algorithm on holds back the rest of an answer until its first packet is acknowledged,
   * which TCP puts off for 40 ms unless we send something.
   */
  #nudge(): void {
    if (this.#nudging) return;
    this.#nudging = true;
    const { nextOut } = this.sequence;
    setImmediate(() => {
      this.#nudging = false;
      if (this.#wake && this.sequence.nextOut === nextOut) this.send(TYPE.Heartbeat, []);
    });
  }

  #sendBarrier(): void {
    this.send(TYPE.TestRequest, [[TAG.TestReqID, this.#barriers]]);
  }
}

/** A Reject that says nothing about the rules, and so ends the session. */
export const rejectedByPeer = ({ raw }: Message): Ending => ({
  kind: "protocol",
  problem:
    "rejected a message as bad or unsupported FIX: see whether fixSession needs orderFields, tags or fewer features",
  raw,
});
