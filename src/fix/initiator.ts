import { setTimeout as pause } from "node:timers/promises";
import type { Session } from "../../oracles/market/events.js";
import { parsePrice } from "../../oracles/market/price.js";
import type { Engine, Hello, Transcript } from "../../properties/engine.js";
import { UsageError } from "../errors.js";
import { type Field, type Message, shown } from "./codec.js";
import { FIELD_VALUE, type FixSession } from "./config.js";
import { Broken, Connection, type Endpoint, parseAddress } from "./initiator/connection.js";
import { StockGateway } from "./initiator/stock.js";
import { TestBuildSession } from "./initiator/test-build.js";
import { readHello } from "./payloads.js";
import { Sequence } from "./sequence.js";
import { TAG, TYPE, venueTags } from "./tags.js";
import { BadField } from "./values.js";

const RETRY_MS = 100;
const STOCK_RULEBOOK = "price-time";
/** These need messages that a stock gateway does not take. */
const TEST_BUILD_FEATURES = ["book", "settings"];

interface Options {
  readonly timeoutMs: number;
  /** Counted from 0. Each worker has a SenderCompID and fresh symbols of its own. */
  readonly worker?: number;
}

/** Logs on to an engine as a FIX 4.2 initiator. */
export async function openFixEngine(address: string, config: FixSession, options: Options): Promise<Engine> {
  const dialer = new Dialer(address, config, options);
  const tags = venueTags(config.tags);
  const extras = extraFields(config.orderFields, "orderFields");
  let connection = await dialer.logOn();
  let peer: ReturnType<typeof describePeer>;
  try {
    peer = describePeer(connection.logon as Message, config, options);
  } catch (error) {
    await connection.close();
    throw error instanceof BadField ? new UsageError(`${address} sent a Logon that ${error.message}`) : error;
  }
  const stock = peer.isStock ? new StockGateway(config, tags, extras, options.worker) : undefined;
  let lastTrouble = "";

  async function reconnect(): Promise<void> {
    await connection.close();
    connection = await dialer.logOnAgain(lastTrouble);
    await stock?.sweep(connection).catch(unlessBroken);
    if (!connection.isUp) connection = await dialer.logOnAgain(lastTrouble);
  }

  return {
    hello: peer.hello,
    async play(sessions: readonly Session[]) {
      const transcripts: Transcript[] = [];
      for (const session of sessions) {
        if (!connection.isUp) await reconnect();
        const transcript = await (stock?.play(connection, session) ??
          new TestBuildSession(connection, session, tags, extras).play());
        lastTrouble = transcript.breakdown?.message ?? "";
        transcripts.push(transcript);
      }
      return transcripts;
    },
    restart: reconnect,
    async close() {
      // Leaving orders behind would be rude, but the verdict must not hang on a gateway that is gone.
      if (stock?.needsSweep) await reconnect().catch(() => {});
      await connection.close();
    },
  };
}

function unlessBroken(error: unknown): void {
  if (!(error instanceof Broken)) throw error;
}

/** The config's word goes before the engine's own. */
function describePeer(logon: Message, config: FixSession, { worker }: Options): { isStock: boolean; hello: Hello } {
  const announced = config.peer === "stock" ? undefined : readHello(logon);
  const isStock = config.peer !== "test-build" && !announced;
  const rulebooks = config.rulebooks ?? announced?.rulebooks ?? (isStock ? [STOCK_RULEBOOK] : undefined);
  if (!rulebooks) throw new UsageError("the test build's Logon names no rulebooks, so fixSession.rulebooks must");
  if (isStock && rulebooks.some((id) => id !== STOCK_RULEBOOK)) {
    throw new UsageError(
      `a stock gateway is checked under ${STOCK_RULEBOOK} alone: drop fixSession.rulebooks, or set fixSession.peer to "test-build"`,
    );
  }
  if (isStock && config.isolation === "cancel-all" && worker) {
    throw new UsageError('with fixSession.isolation "cancel-all", workers would trade with each other: use one');
  }
  const features = config.features ?? announced?.features ?? [];
  const maxPrice = config.maxPrice === undefined ? announced?.maxPrice : parsePrice(config.maxPrice);
  const hello = {
    engine: announced?.engine ?? logon.fields.get(TAG.SenderCompID) ?? "",
    version: announced?.version ?? "FIX.4.2",
    rulebooks,
    features: isStock ? features.filter((feature) => !TEST_BUILD_FEATURES.includes(feature)) : features,
    settings: { ...announced?.settings, ...config.settings },
  };
  return { isStock, hello: maxPrice === undefined ? hello : { ...hello, maxPrice } };
}

function extraFields(fields: FixSession["logonFields"], key: string): Field[] {
  return Object.entries(fields ?? {}).map(([tag, source]) => {
    if (typeof source === "string") return [Number(tag), source];
    const value = process.env[source.env] ?? "";
    if (FIELD_VALUE.test(value)) return [Number(tag), value];
    throw new UsageError(`fixSession.${key}.${tag} reads $${source.env}, which is not set to printable ASCII`);
  });
}

/** Makes connections and logs on, carrying our sequence number from one to the next where it is not reset. */
class Dialer {
  readonly #endpoint: Endpoint;
  readonly #logonFields: readonly Field[];
  #sequence: Sequence | undefined;

  constructor(
    private readonly address: string,
    private readonly config: FixSession,
    private readonly options: Options,
  ) {
    this.#endpoint = parseAddress(address);
    this.#logonFields = extraFields(config.logonFields, "logonFields");
  }

  async logOn(): Promise<Connection> {
    const { resetSeqNums = true, nextSeqNum = 1 } = this.config;
    const first = await this.#attempt(resetSeqNums ? 1 : (this.#sequence?.nextOut ?? nextSeqNum));
    // We keep no file of sequence numbers, but most engines say which one they wanted.
    const wanted = typeof first === "string" && !resetSeqNums ? /expect\D{0,20}(\d{1,9})/i.exec(first)?.[1] : undefined;
    const outcome = wanted ? await this.#attempt(Number(wanted)) : first;
    if (typeof outcome === "string") throw new UsageError(outcome);
    return outcome;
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

  /** Gives the connection, or why there is none. */
  async #attempt(nextOut: number): Promise<Connection | string> {
    const { senderCompId = "BOOKCHECK", targetCompId = "ENGINE", heartbeat = 30, resetSeqNums = true } = this.config;
    const { timeoutMs, worker } = this.options;
    const sender = worker === undefined ? senderCompId : `${senderCompId}${worker + 1}`;
    const sequence = new Sequence(sender, targetCompId, [
      [TAG.SenderSubID, this.config.senderSubId],
      [TAG.TargetSubID, this.config.targetSubId],
    ]);
    sequence.nextOut = nextOut;
    const connection = new Connection(this.#endpoint, sequence, { timeoutMs, heartbeatMs: heartbeat * 1000 });
    connection.send(TYPE.Logon, [
      ...this.#logonFields,
      [TAG.EncryptMethod, 0],
      [TAG.HeartBtInt, heartbeat],
      [TAG.ResetSeqNumFlag, resetSeqNums ? "Y" : undefined],
    ]);
    try {
      await connection.until(() => connection.logon !== undefined, "did not answer the Logon in time");
      this.#sequence = sequence;
      await connection.barrier();
      return connection;
    } catch (error) {
      if (!(error instanceof Broken)) throw error;
      if (connection.dialError) return `cannot connect to ${this.address} (${connection.dialError})`;
      const { problem, raw } = error.ending;
      const advice = raw ? `\n${shown(raw)}` : ": check the CompIDs, and that the session is not already in use";
      return `cannot log on to ${this.address} as ${sender} to ${targetCompId}: the engine ${problem}${advice}`;
    }
  }
}
