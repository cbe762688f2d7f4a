import { setTimeout as pause } from "node:timers/promises";
import { UsageError } from "../../errors.js";
import { type Field, shown } from "../codec.js";
import { type FixSession, fieldsFrom, tlsOf } from "../config.js";
import type { Ending } from "../link.js";
import { Secrets } from "../secrets.js";
import { Sequence } from "../sequence.js";
import { TAG, TYPE } from "../tags.js";
import { DEFAULT_VERSION, FIX_50_SP2, isVersion, VERSIONS, type Version } from "../versions.js";
import { Broken, Connection } from "./connection.js";
import { clientCertificateAdvice, type Endpoint, endpointOf, isTlsAlert, openSocket, speaksTls } from "./socket.js";

const RETRY_MS = 100;
/** The longest wait for each try at finding out why a Logon failed. */
const PROBE_MS = 2000;

export interface DialOptions {
  readonly timeoutMs: number;
  /** Counted from 0. Each worker has a SenderCompID and fresh symbols of its own. */
  readonly worker?: number;
  /** A refusal for a size or risk limit is an ordinary answer, since the limits are what is being asked about. */
  readonly seeksLimits?: boolean;
}

interface Attempt {
  readonly version: Version;
  readonly nextOut: number;
  readonly resets: boolean;
  readonly timeoutMs: number;
}

/** A Logon that failed. */
interface Refusal extends Ending {
  /** The BeginString of the engine's answer, if it gave one in FIX. */
  readonly beginString?: string;
  readonly socketError?: string;
}

/** Makes connections and logs on, carrying our sequence number from one to the next where it is not reset. */
export class Dialer {
  readonly #endpoint: Endpoint;
  readonly #version: Version;
  readonly #sender: string;
  readonly #target: string;
  readonly #logonFields: readonly Field[];
  readonly #secrets: Secrets;
  #sequence: Sequence | undefined;

  constructor(
    address: string,
    private readonly config: FixSession,
    private readonly options: DialOptions,
  ) {
    const { version = DEFAULT_VERSION, senderCompId = "BOOKCHECK", targetCompId = "ENGINE" } = config;
    this.#endpoint = endpointOf(address, tlsOf(config));
    this.#version = version;
    this.#sender = options.worker === undefined ? senderCompId : `${senderCompId}${options.worker + 1}`;
    this.#target = targetCompId;
    this.#logonFields = fieldsFrom(config, "logonFields");
    const orderFields = [...fieldsFrom(config, "orderFields"), ...fieldsFrom(config, "newOrderFields")];
    this.#secrets = new Secrets(this.#logonFields, orderFields);
  }

  async logOn(): Promise<Connection> {
    const { resetSeqNums: resets = true, nextSeqNum = 1 } = this.config;
    const usual = { version: this.#version, resets, timeoutMs: this.options.timeoutMs };
    let outcome = await this.#attempt({ ...usual, nextOut: resets ? 1 : (this.#sequence?.nextOut ?? nextSeqNum) });
    // We keep no file of sequence numbers, but most engines say which one they wanted.
    const wanted =
      outcome instanceof Connection || resets ? undefined : /expect\D{0,20}(\d{1,9})/i.exec(outcome.raw ?? "");
    if (wanted) outcome = await this.#attempt({ ...usual, nextOut: Number(wanted[1]) });
    if (outcome instanceof Connection) {
      this.#sequence = outcome.sequence;
      return outcome;
    }
    const session = `${this.#endpoint.address} as ${this.#sender} to ${this.#target}`;
    throw new UsageError(`cannot log on to ${session}: ${await this.#explain(outcome)}`);
  }

  /** An engine that broke down may need a moment to come back, or to notice that the old connection is gone. */
  async logOnAgain(trouble: string): Promise<Connection> {
    for (const deadline = Date.now() + this.options.timeoutMs; ; await pause(RETRY_MS)) {
      try {
        return await this.logOn();
      } catch (error) {
        if (!(error instanceof UsageError)) throw error;
        if (Date.now() >= deadline) throw new UsageError(`${trouble} Could not reconnect: ${error.message}`.trim());
      }
    }
  }

  async #attempt({ version, nextOut, resets, timeoutMs }: Attempt): Promise<Connection | Refusal> {
    const { heartbeat = 30, senderSubId, targetSubId } = this.config;
    const sequence = new Sequence(this.#sender, this.#target, version, [
      [TAG.SenderSubID, senderSubId],
      [TAG.TargetSubID, targetSubId],
    ]);
    sequence.nextOut = nextOut;
    const socket = await openSocket(this.#endpoint, timeoutMs);
    const connection = new Connection(socket, sequence, this.#secrets, { timeoutMs, heartbeatMs: heartbeat * 1000 });
    const own: Field[] = [
      [TAG.EncryptMethod, 0],
      [TAG.HeartBtInt, heartbeat],
      [TAG.ResetSeqNumFlag, resets ? "Y" : undefined],
      [TAG.DefaultApplVerID, version === "FIXT.1.1" ? FIX_50_SP2 : undefined],
    ];
    const isFree = ([tag]: Field) => !this.#logonFields.some(([given]) => given === tag);
    connection.send(TYPE.Logon, [...this.#logonFields, ...own.filter(isFree)]);
    try {
      await connection.until(() => connection.logon !== undefined, "did not answer the Logon in time");
      await connection.barrier();
      return connection;
    } catch (error) {
      if (!(error instanceof Broken)) throw error;
      return { ...error.ending, beginString: connection.beginString, socketError: connection.socketError };
    }
  }

  async #explain({ problem, raw, beginString, socketError }: Refusal): Promise<string> {
    const words = raw ? `\n${shown(raw)}` : "";
    const { tls } = this.#endpoint;
    if (beginString !== undefined) {
      return beginString === this.#version ? `the engine ${problem}${words}` : this.#wrongVersion(beginString) + words;
    }
    if (isTlsAlert(socketError)) {
      return `the engine refused the TLS connection (${socketError}): ${clientCertificateAdvice(this.#endpoint)}`;
    }
    // Once a Logon has worked, the version and TLS are known to be right.
    const cause = this.#sequence ? undefined : await this.#probe(raw !== undefined);
    if (cause) return cause;
    if (raw) return `the engine ${problem}${words}`;
    const advice = `check the CompIDs and logonFields, and that the session is not already in use`;
    return `the engine ${problem}: ${advice}${tls ? `; over TLS, ${clientCertificateAdvice(this.#endpoint)}` : ""}`;
  }

  /** Many engines hang up without a word on a session that they do not know, so the cause is found by trying. */
  async #probe(hasSpoken: boolean): Promise<string | undefined> {
    const timeoutMs = Math.min(this.options.timeoutMs, PROBE_MS);
    if (!this.#endpoint.tls && (await speaksTls(this.#endpoint, timeoutMs))) {
      return 'the port speaks TLS: set fixSession.tls to true, or to {"ca": FILE} for a private CA';
    }
    for (const version of hasSpoken ? [] : VERSIONS.filter((other) => other !== this.#version)) {
      // With no reset, a session that exists keeps its numbers, and even its refusal shows its version.
      const outcome = await this.#attempt({ version, nextOut: 1, resets: false, timeoutMs }).catch((error) => {
        if (!(error instanceof UsageError)) throw error;
      });
      if (outcome instanceof Connection) await outcome.close();
      const spoken = outcome?.beginString;
      if (spoken !== undefined && spoken !== this.#version) return this.#wrongVersion(spoken);
    }
    return undefined;
  }

  #wrongVersion(spoken: string): string {
    const advice = isVersion(spoken)
      ? `set fixSession.version to "${spoken}"`
      : `bookcheck speaks only ${VERSIONS.join(", ")}`;
    return `the engine speaks ${spoken}, not ${this.#version}: ${advice}`;
  }
}
