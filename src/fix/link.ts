import type { Socket } from "node:net";
import { type Field, Framer, Garbled, type Message } from "./codec.js";
import { returnRoute } from "./routing.js";
import type { Sequence } from "./sequence.js";
import { TAG, TYPE } from "./tags.js";
import { BadField, isSet, REJECT, required, sentence, whole } from "./values.js";

const BATCH_BYTES = 8 * 1024;
const MAX_HELD_BYTES = 16 * 1024 * 1024;
const MAX_UNSENT_BYTES = 64 * 1024 * 1024;
/** How long a closing connection may take to send what is left. */
const LINGER_MS = 1000;
/** A heartbeat is late after this many intervals. */
const GRACE = 1.2;
/** After a Reject for one of these the session ends, since the peer is not who or when it says. */
const FATAL: readonly number[] = [REJECT.compId, REJECT.sendingTime];

/** Why a connection ended. `problem` has the peer as its subject: "closed the connection". */
export interface Ending {
  readonly kind: "gone" | "silent" | "protocol";
  readonly problem: string;
  readonly raw?: string;
}

/** Further checks on the peer's messages. Each but the first throws `BadField`. */
export interface Checks {
  /** Whether to ignore a message as if it had been damaged on the way. */
  isGarbled(message: Message): boolean;
  onArrival(message: Message): void;
  /** Made when the message's number comes up, and so not on a duplicate. */
  inTurn(message: Message): void;
}

export interface Listener {
  readonly checks?: Checks;
  /** The peer's first message. The listener must `begin` or `end` the link. */
  first(message: Message): void;
  /** Each later message once, in sequence, those of the session layer too. It may throw `BadField`. */
  message(message: Message): void;
  /** Called when FIX lets the session go on: after ignoring garbled bytes, or rejecting a message. */
  fault?(problem: string, raw: string): void;
  ended(ending: Ending): void;
}

/** The FIX session layer on one connection, for either role. */
export class Link {
  readonly #framer = new Framer();
  #sequence: Sequence | undefined;
  #begun = false;
  #loggingOut = false;
  #ended = false;
  #unsent = "";
  /** Messages that came ahead of a gap, by number. Null stands for one that was dealt with at once. */
  readonly #held = new Map<number, Message | null>();
  #heldBytes = 0;
  #sendTimer: NodeJS.Timeout | undefined;
  #hearTimer: NodeJS.Timeout | undefined;
  #tested = false;

  constructor(
    private readonly socket: Socket,
    private readonly listener: Listener,
  ) {
    socket.setNoDelay(true).setEncoding("latin1");
    socket.on("data", (chunk: string) => this.#read(chunk));
    // A reset and an orderly close are told alike, since which one comes is a matter of timing.
    socket.on("error", () => {});
    socket.on("close", () => this.#close({ kind: "gone", problem: "closed the connection" }));
  }

  /** The start of a message whose end has not come. */
  get unfinished(): string {
    return this.#framer.unfinished;
  }

  /** Whether we wait for the peer to fill a gap. */
  get inGap(): boolean {
    return this.#held.size > 0;
  }

  /** Says whom we speak to before the session has begun, for a Logon or its refusal. */
  address(sequence: Sequence): void {
    this.#sequence = sequence;
  }

  send(type: string, fields: readonly Field[] = []): void {
    if (this.#sequence) this.#write(this.#sequence.write(type, fields));
  }

  /** Accepts the peer's Logon, after sending `reply` if ours is still owed. An interval of 0 means no heartbeats. */
  begin(logon: Message, sequence: Sequence, heartbeatMs: number, reply?: readonly Field[]): void {
    this.#sequence = sequence;
    this.#begun = true;
    if (reply && whole(logon, TAG.MsgSeqNum) >= sequence.nextIn) this.send(TYPE.Logon, reply);
    if (heartbeatMs > 0) {
      this.#sendTimer = setInterval(() => this.send(TYPE.Heartbeat), heartbeatMs).unref();
      this.#hearTimer = setInterval(() => this.#onSilence(), heartbeatMs * GRACE).unref();
    }
    this.#receive(logon);
  }

  /** Asks to log out. The link ends when the peer agrees. */
  logOut(): void {
    this.#loggingOut = true;
    this.send(TYPE.Logout);
  }

  /** Logs out with the reason, and hangs up. */
  end(ending: Ending): void {
    if (this.#ended) return;
    this.send(TYPE.Logout, [[TAG.Text, sentence(`You ${ending.problem}`)]]);
    this.#close(ending);
  }

  /** Hangs up with no more said. */
  drop(): void {
    this.#close({ kind: "gone", problem: "was disconnected" });
  }

  #close(ending: Ending): void {
    if (this.#ended) return;
    this.#ended = true;
    clearInterval(this.#sendTimer);
    clearInterval(this.#hearTimer);
    this.socket.end(this.#unsent, "latin1");
    this.#unsent = "";
    setTimeout(() => this.socket.destroy(), LINGER_MS).unref();
    this.listener.ended(ending);
  }

  /** Messages leave in batches, but a long burst does not keep the peer waiting for its first. */
  #write(bytes: string): void {
    if (this.#ended) return;
    if (this.#unsent === "") process.nextTick(() => this.#flush());
    this.#unsent += bytes;
    if (this.#unsent.length >= BATCH_BYTES) this.#flush();
    if (this.socket.writableLength > MAX_UNSENT_BYTES) {
      this.#close({ kind: "silent", problem: "stopped reading" });
    }
  }

  #flush(): void {
    if (this.#unsent === "") return;
    this.socket.write(this.#unsent, "latin1");
    this.#unsent = "";
    this.#sendTimer?.refresh();
  }

  #onSilence(): void {
    if (this.#tested) this.end({ kind: "silent", problem: "sent no heartbeat, and did not answer a TestRequest" });
    else this.send(TYPE.TestRequest, [[TAG.TestReqID, "alive"]]);
    this.#tested = true;
  }

  #read(chunk: string): void {
    if (this.#ended) return;
    this.#tested = false;
    this.#hearTimer?.refresh();
    for (const message of this.#framer.push(chunk)) {
      if (this.#ended) return;
      try {
        if (message instanceof Garbled) this.listener.fault?.(`sent a message that ${message.problem}`, message.raw);
        else if (this.#begun) this.#receive(message);
        else this.listener.first(message);
      } catch (error) {
        if (!(error instanceof BadField)) throw error;
        this.end({ kind: "protocol", problem: `sent a message that ${error.message}`, raw: message.raw });
      }
    }
  }

  #receive(message: Message): void {
    const sequence = this.#sequence as Sequence;
    if (this.listener.checks?.isGarbled(message)) return;
    if (message.fields.get(TAG.BeginString) !== sequence.version) {
      throw new BadField(`is not ${sequence.version}`, TAG.BeginString);
    }
    const seq = whole(message, TAG.MsgSeqNum);
    if (!this.#admits(message, sequence)) {
      if (seq === sequence.nextIn) sequence.nextIn++;
    } else if (message.type === TYPE.SequenceReset && !isSet(message, TAG.GapFillFlag)) {
      this.#handle(message);
    } else if (seq === sequence.nextIn) {
      sequence.nextIn++;
      this.#handle(message);
    } else if (seq > sequence.nextIn) {
      this.#hold(seq, message);
      return;
    } else if (!isSet(message, TAG.PossDupFlag)) {
      this.listener.fault?.("sent a MsgSeqNum (34) that was already used, with no PossDupFlag", message.raw);
      const problem = `sent a MsgSeqNum too low, expecting ${sequence.nextIn} but received ${seq}`;
      this.end({ kind: "protocol", problem, raw: message.raw });
    }
    if (this.inGap) this.#release(sequence);
  }

  /** Makes the checks that do not wait for a message's turn, and rejects it if it fails one. */
  #admits(message: Message, sequence: Sequence): boolean {
    try {
      checkCompIds(message, sequence);
      this.listener.checks?.onArrival(message);
      return true;
    } catch (error) {
      if (!(error instanceof BadField)) throw error;
      this.#reject(message, error);
      if (FATAL.includes(error.reason)) throw error;
      return false;
    }
  }

  #hold(seq: number, message: Message): void {
    // Both sides may have a gap, and neither may wait for the other.
    const urgent = message.type === TYPE.ResendRequest || message.type === TYPE.Logout;
    if (urgent) this.#handle(message);
    if (!this.inGap) {
      this.send(TYPE.ResendRequest, [
        [TAG.BeginSeqNo, this.#sequence?.nextIn],
        [TAG.EndSeqNo, 0],
      ]);
    }
    if (!this.#held.has(seq)) this.#held.set(seq, urgent ? null : message);
    this.#heldBytes += message.raw.length;
    if (this.#heldBytes > MAX_HELD_BYTES) {
      this.end({ kind: "protocol", problem: "did not fill a gap in MsgSeqNum (34)", raw: message.raw });
    }
  }

  #release(sequence: Sequence): void {
    while (this.#held.has(sequence.nextIn)) this.#handleHeld(sequence.nextIn++);
    if (!this.inGap) this.#heldBytes = 0;
  }

  #handleHeld(seq: number): void {
    const message = this.#held.get(seq);
    this.#held.delete(seq);
    if (message) this.#handle(message);
  }

  #handle(message: Message): void {
    if (this.#ended) return;
    try {
      for (const [tag, value] of message.fields) {
        if (tag < 1) throw new BadField(`has tag ${tag}, which is no tag number`, tag, REJECT.tag);
        if (value === "") throw emptyField(tag);
      }
      this.listener.checks?.inTurn(message);
      this.#administer(message, this.#sequence as Sequence);
      if (!this.#ended) this.listener.message(message);
    } catch (error) {
      if (!(error instanceof BadField)) throw error;
      this.#reject(message, error);
    }
  }

  #reject(message: Message, { tag, reason, message: problem }: BadField): void {
    const isAboutATag = !FATAL.includes(reason) && reason !== REJECT.type;
    // The reasons after this one came with FIX 4.3.
    const isKnown = reason <= REJECT.type || this.#sequence?.version !== "FIX.4.2";
    this.send(TYPE.Reject, [
      ...returnRoute(message),
      [TAG.RefSeqNum, message.fields.get(TAG.MsgSeqNum)],
      [TAG.RefTagID, isAboutATag ? tag : undefined],
      [TAG.RefMsgType, message.type],
      [TAG.SessionRejectReason, isKnown ? reason : undefined],
      [TAG.Text, sentence(`The message ${problem}`)],
    ]);
    this.listener.fault?.(`sent a message that ${problem}`, message.raw);
  }

  #administer(message: Message, sequence: Sequence): void {
    if (message.type === TYPE.TestRequest) {
      this.send(TYPE.Heartbeat, [[TAG.TestReqID, required(message, TAG.TestReqID)]]);
    } else if (message.type === TYPE.ResendRequest) {
      this.#write(sequence.resend(whole(message, TAG.BeginSeqNo), whole(message, TAG.EndSeqNo)));
    } else if (message.type === TYPE.SequenceReset) {
      const next = whole(message, TAG.NewSeqNo);
      if (next < sequence.nextIn) throw new BadField("tries to lower the sequence number", TAG.NewSeqNo);
      sequence.nextIn = next;
      // A gap fill also covers session messages that we hold, and a held heartbeat may be one that we wait for.
      const covered = [...this.#held.keys()].filter((seq) => seq < next).sort((a, b) => a - b);
      for (const seq of covered) this.#handleHeld(seq);
    } else if (message.type === TYPE.Logout) {
      if (!this.#loggingOut) this.send(TYPE.Logout);
      this.#close({ kind: "gone", problem: "logged out", raw: message.raw });
    }
  }
}

const emptyField = (tag: number) => new BadField(`has no value in tag ${tag}`, tag, REJECT.empty);

function checkCompIds(message: Message, { ourCompId, theirCompId }: Sequence): void {
  checkCompId(message, TAG.SenderCompID, theirCompId);
  checkCompId(message, TAG.TargetCompID, ourCompId);
}

function checkCompId(message: Message, tag: number, expected: string): void {
  if (message.fields.get(tag) === "") throw emptyField(tag);
  if (required(message, tag) !== expected) throw new BadField("has another session's CompIDs", tag, REJECT.compId);
}
