import type { Session } from "../../oracles/market/events.js";
import { parsePrice } from "../../oracles/market/price.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import type { Engine, Hello, Transcript } from "../../properties/engine.js";
import { UsageError } from "../errors.js";
import type { Message } from "./codec.js";
import { type FixSession, fieldsFrom } from "./config.js";
import { Broken } from "./initiator/connection.js";
import { Dialer, type DialOptions } from "./initiator/dialer.js";
import { StockGateway } from "./initiator/stock.js";
import { TestBuildSession } from "./initiator/test-build.js";
import { readHello } from "./payloads.js";
import { TAG, venueTags } from "./tags.js";
import { BadField } from "./values.js";

const STOCK_RULEBOOK = "price-time";
/** These need messages that a stock gateway does not take. */
const TEST_BUILD_FEATURES = ["book", "settings", "restart", "depth", "gtd"];
/** These have a clause of their own, which must not go unchecked in silence. */
const UNCARRIED = {
  restart: "no message asks it to restart",
  depth: "an order-entry session has no market data",
  gtd: "no message sets its clock",
};

/** A stock gateway takes no event but a request, so a family that brings one cannot be checked there. */
const suitsStock = (id: string): boolean =>
  rulebookNamed(id)?.events.size === rulebookNamed(STOCK_RULEBOOK)?.events.size;

/** Logs on to an engine as a FIX initiator. */
export async function openFixEngine(address: string, config: FixSession, options: DialOptions): Promise<Engine> {
  const dialer = new Dialer(address, config, options);
  const tags = venueTags(config.tags);
  const extras = { order: fieldsFrom(config, "newOrderFields"), request: fieldsFrom(config, "orderFields") };
  let connection = await dialer.logOn();
  let peer: ReturnType<typeof describePeer>;
  try {
    peer = describePeer(connection.logon as Message, config, options);
  } catch (error) {
    await connection.close();
    throw error instanceof BadField ? new UsageError(`${address} sent a Logon that ${error.message}`) : error;
  }
  const stock = peer.isStock ? new StockGateway(config, tags, extras, options.worker, options.seeksLimits) : undefined;
  let lastTrouble = "";

  async function reconnect(): Promise<void> {
    await connection.close();
    connection = await dialer.logOnAgain(lastTrouble);
    await stock?.sweep(connection).catch(unlessBroken);
    if (!connection.isUp) connection = await dialer.logOnAgain(lastTrouble);
  }

  return {
    hello: peer.hello,
    caveats: Object.entries(UNCARRIED)
      .filter(([feature]) => peer.isStock && config.features?.includes(feature))
      .map(
        ([feature, reason]) =>
          `The feature ${feature} is declared, but was not checked: the engine is a stock FIX gateway, and ${reason}. A test build can carry it.`,
      ),
    async play(sessions: readonly Session[]) {
      const transcripts: Transcript[] = [];
      for (const session of sessions) {
        if (!connection.isUp) await reconnect();
        const transcript = await (stock?.play(connection, session) ??
          new TestBuildSession(connection, session, tags, extras, options.seeksLimits).play());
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
function describePeer(logon: Message, config: FixSession, { worker }: DialOptions): { isStock: boolean; hello: Hello } {
  const announced = config.peer === "stock" ? undefined : readHello(logon);
  const isStock = config.peer !== "test-build" && !announced;
  const rulebooks = config.rulebooks ?? announced?.rulebooks ?? (isStock ? [STOCK_RULEBOOK] : undefined);
  if (!rulebooks) throw new UsageError("the test build's Logon names no rulebooks, so fixSession.rulebooks must");
  if (isStock && !rulebooks.every(suitsStock)) {
    throw new UsageError(
      `a stock gateway is checked under ${STOCK_RULEBOOK} alone, or with families that need no market data or clock: change fixSession.rulebooks, or set fixSession.peer to "test-build"`,
    );
  }
  if (isStock && config.isolation === "cancel-all" && worker) {
    throw new UsageError('with fixSession.isolation "cancel-all", workers would trade with each other: use one');
  }
  const features = config.features ?? announced?.features ?? [];
  const maxPrice = config.maxPrice === undefined ? announced?.maxPrice : parsePrice(config.maxPrice);
  const hello = {
    ...announced,
    engine: announced?.engine ?? logon.fields.get(TAG.SenderCompID) ?? "",
    version: announced?.version ?? logon.fields.get(TAG.BeginString) ?? "",
    rulebooks,
    features: isStock ? features.filter((feature) => !TEST_BUILD_FEATURES.includes(feature)) : features,
    settings: { ...announced?.settings, ...config.settings },
  };
  return { isStock, hello: maxPrice === undefined ? hello : { ...hello, maxPrice } };
}
