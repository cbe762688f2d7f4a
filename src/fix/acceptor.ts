import { once } from "node:events";
import { type AddressInfo, createServer, type Server, type Socket } from "node:net";
import { createServer as createTlsServer } from "node:tls";
import type { Settings } from "../../oracles/market/settings.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import { referenceHello } from "../../properties/reference-engine.js";
import { messageOf, UsageError } from "../errors.js";
import { Account } from "./acceptor/account.js";
import { StrictChecks } from "./acceptor/strict.js";
import { type Rules, Venue } from "./acceptor/venue.js";
import { type Field, type Message, SOH } from "./codec.js";
import { type FixSession, type TlsSettings, tlsOf } from "./config.js";
import { type Checks, Link, type Listener } from "./link.js";
import { writeHello } from "./payloads.js";
import { returnSubIds } from "./routing.js";
import { Sequence } from "./sequence.js";
import { TAG, TYPE, venueTags } from "./tags.js";
import { readCredentials } from "./tls.js";
import { BadField, isSet, required, whole } from "./values.js";
import { DEFAULT_VERSION, FIX_50_SP2, VERSIONS, type Version } from "./versions.js";

const LOGON_MS = 10_000;
const MAX_HEARTBEAT_SECONDS = 86_400;
/** Each keeps a resend store, so their number is bounded too. */
const MAX_ACCOUNTS = 256;
const TLS_HANDSHAKE = "\x16\x03";

interface Options {
  readonly host: string;
  /** 0 picks a free one. */
  readonly port: number;
  readonly rulebooks: readonly Rulebook[];
  /** The one under which a client that sends no `start` trades. By default, the last. */
  readonly simulated?: Rulebook;
  readonly settings: Partial<Settings>;
  readonly config?: FixSession;
}

interface House {
  readonly rules: Rules;
  readonly versions: readonly Version[];
  readonly strict: FixSession["strict"];
  readonly hello: readonly Field[];
  readonly simulator: Venue;
  readonly accounts: Map<string, Account>;
}

/** Runs the reference as a FIX acceptor, for any CompIDs: a test build, and a simulator for ordinary clients. */
export async function serveFix(options: Options): Promise<{ port: number; close(): Promise<void> }> {
  const { host, port, rulebooks, simulated, settings, config = {} } = options;
  const rules = { rulebooks, settings, tags: venueTags(config.tags) };
  const hello = writeHello(referenceHello(rulebooks, settings));
  const versions = config.version ? [config.version] : VERSIONS;
  const house: House = {
    rules,
    versions,
    strict: config.strict,
    hello,
    simulator: new Venue(simulated ? { ...rules, rulebooks: [simulated] } : rules),
    accounts: new Map(),
  };
  const visits = new Set<Visit>();
  const server = serverFor(tlsOf(config), (socket) => {
    const visit = new Visit(socket, house);
    visits.add(visit);
    socket.on("close", () => visits.delete(visit));
  });
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    throw new UsageError(`cannot listen on ${host}:${port}: ${messageOf(error)}`);
  }
  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      for (const { link } of visits) link.end({ kind: "gone", problem: "are logged out, as the engine is stopping" });
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

/** With a CA, only a client whose certificate it has signed is let in. */
function serverFor(tls: TlsSettings | undefined, onSocket: (socket: Socket) => void): Server {
  if (!tls) return createServer(onSocket);
  if (!tls.cert) throw new UsageError("to serve over TLS, fixSession.tls needs cert and key");
  const options = { requestCert: tls.ca !== undefined, rejectUnauthorized: true, handshakeTimeout: LOGON_MS };
  const server = createTlsServer({ ...readCredentials(tls), ...options }, onSocket);
  return server.on("tlsClientError", (_error, socket) => socket.destroy());
}

/** One connection to the acceptor. */
class Visit implements Listener {
  readonly link: Link;
  checks: Checks | undefined;
  readonly #logonTimer = setTimeout(() => this.link.drop(), LOGON_MS).unref();
  #key = "";
  #account: Account | undefined;

  constructor(
    socket: Socket,
    private readonly house: House,
  ) {
    this.link = new Link(socket, this);
    // A client that writes faster than it reads is made to wait, rather than have its reports pile up.
    socket.on("data", () => socket.writableNeedDrain && socket.pause()).on("drain", () => socket.resume());
  }

  first(logon: Message): void {
    const [theirs, ours] = [required(logon, TAG.SenderCompID), required(logon, TAG.TargetCompID)];
    const { versions, strict, rules } = this.house;
    const spoken = versions.find((version) => version === logon.fields.get(TAG.BeginString));
    const fresh = new Sequence(ours, theirs, spoken ?? versions[0] ?? DEFAULT_VERSION, returnSubIds(logon));
    this.#key = theirs + SOH + ours;
    const known = this.house.accounts.get(this.#key);
    this.link.address(fresh);
    if (!spoken) throw new BadField(`is not ${versions.join(" or ")}`, TAG.BeginString);
    const heartbeat = checkLogon(logon, spoken);
    this.checks = strict ? new StrictChecks(spoken, rules.tags, strict === "cboe") : undefined;
    if (this.checks?.isGarbled(logon)) throw new BadField("does not have MsgType (35) as its third field", TAG.MsgType);
    this.checks?.onArrival(logon);
    this.checks?.inTurn(logon);
    if (known?.link) throw new BadField("logs on to a session that is already connected", TAG.SenderCompID);
    if (!known && this.house.accounts.size >= MAX_ACCOUNTS) {
      throw new BadField(`would open more than ${MAX_ACCOUNTS} sessions`, TAG.SenderCompID);
    }
    const account = known ?? new Account(fresh, rules, this.house.simulator);
    const resets = isSet(logon, TAG.ResetSeqNumFlag);
    // A client under development often starts again from 1 without saying so.
    if (resets || whole(logon, TAG.MsgSeqNum) === 1 || account.sequence.version !== spoken) account.sequence = fresh;
    account.sequence.subIds = fresh.subIds;
    clearTimeout(this.#logonTimer);
    this.house.accounts.set(this.#key, account);
    this.#account = account;
    account.link = this.link;
    this.link.begin(logon, account.sequence, heartbeat * 1000, [
      [TAG.EncryptMethod, 0],
      [TAG.HeartBtInt, heartbeat],
      [TAG.ResetSeqNumFlag, resets ? "Y" : undefined],
      ...this.house.hello,
      [TAG.DefaultApplVerID, spoken === "FIXT.1.1" ? FIX_50_SP2 : undefined],
    ]);
  }

  message(message: Message): void {
    try {
      this.#account?.handle(message);
    } catch (error) {
      if (error instanceof BadField) throw error;
      // A user's rulebook may throw. That ends this client's connection, and no other's.
      this.link.end({ kind: "gone", problem: `sent a message on which the engine failed: ${messageOf(error)}` });
    }
  }

  /** A client that opens with TLS, or in strict mode with anything garbled, is not kept waiting for a Logon. */
  fault(_problem: string, raw: string): void {
    if (!this.#account && (this.house.strict || raw.startsWith(TLS_HANDSHAKE))) this.link.drop();
  }

  ended(): void {
    clearTimeout(this.#logonTimer);
    if (!this.#account) return;
    this.#account.link = undefined;
    if (this.#account.isTest) this.house.accounts.delete(this.#key);
  }
}

/** Gives the HeartBtInt. */
function checkLogon(logon: Message, version: Version): number {
  if (logon.type !== TYPE.Logon) throw new BadField("came before the Logon", TAG.MsgType);
  if (version === "FIXT.1.1" && required(logon, TAG.DefaultApplVerID) !== FIX_50_SP2) {
    throw new BadField(`has a DefaultApplVerID (1137) other than ${FIX_50_SP2}, for FIX 5.0 SP2`, TAG.DefaultApplVerID);
  }
  const seconds = whole(logon, TAG.HeartBtInt);
  if (seconds >= 0 && seconds <= MAX_HEARTBEAT_SECONDS) return seconds;
  throw new BadField(`has a HeartBtInt (108) outside 0 to ${MAX_HEARTBEAT_SECONDS}`, TAG.HeartBtInt);
}
