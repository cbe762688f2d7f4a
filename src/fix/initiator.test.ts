import { once } from "node:events";
import { createServer } from "node:net";
import { describe, expect, it, vi } from "vitest";
import { openFixEngine } from "./initiator.js";
import { open, scripted, serve, usage } from "./testing/peer.js";
import { order, session, told } from "./testing/sessions.js";

const ONE_ORDER = session([order("a", "buy", 1, "10")]);
const QUICK = { timeoutMs: 1000 };
const ack = (message) => `35=8|11=${message[11]}|150=0|39=0`;

/** A gateway that takes orders and cancels, but answers the first order of its first connection with `trouble`. */
const troubled = (trouble) => {
  let first = true;
  return scripted((message, peer) => {
    if (message[35] === "D" && first) {
      first = false;
      trouble(message, peer);
    } else if (message[35] === "D") peer.send(ack(message));
    else if (message[35] === "F") peer.send(`35=8|11=${message[11]}|41=${message[41]}|150=4|39=4`);
  });
};

describe("logging on", () => {
  it.each(["", "9878", "localhost", "localhost:0", "localhost:70000", "tcp://a:1"])(
    "refuses the address %j",
    async (address) => {
      await expect(openFixEngine(address, {}, QUICK)).rejects.toMatchObject(usage(/HOST:PORT/));
    },
  );

  it("says that the connection was refused", async () => {
    const server = createServer();
    await once(server.listen(0, "127.0.0.1"), "listening");
    const { port } = server.address();
    await once(server.close(), "close");
    await expect(open(port)).rejects.toMatchObject(usage(/cannot connect to 127.0.0.1:\d+ \(ECONNREFUSED\)/));
  });

  it.each([
    ["a Logout", (peer) => peer.send("35=5|58=Bad password"), /refused the Logon\n.*Bad password/],
    ["a hang-up", (peer) => peer.socket.destroy(), /as BOOKCHECK to ENGINE.*closed the connection: check the CompIDs/],
    ["silence", () => {}, /did not answer the Logon in time/],
    ["another protocol", (peer) => peer.socket.write("HTTP/1.1 400 Bad Request\r\n"), /BeginString.*\nHTTP/],
    ["another's CompID", (peer) => Object.assign(peer, { us: "X" }).send("35=A|108=30"), /another session's CompIDs/],
    ["a bad hello", (peer) => peer.send('35=A|108=30|95=14|96={"protocol":9}'), /Logon that has bad JSON.*protocol/],
  ])("explains %s", async (_, answer, pattern) => {
    const { port } = await scripted((message, peer) => message[35] === "A" && [answer(peer)]);
    await expect(open(port, {}, QUICK)).rejects.toMatchObject(usage(pattern));
  });

  it("sends what the config says, and logs out", async () => {
    vi.stubEnv("TEST_FIX_WORD", "sesame");
    const { port, peers } = await scripted(() => false);
    const config = {
      senderCompId: "ME",
      senderSubId: "DESK",
      heartbeat: 7,
      logonFields: { 554: { env: "TEST_FIX_WORD" } },
    };
    await (await open(port, config, { worker: 1 })).close();
    expect(peers[0].received[0]).toMatchObject({
      35: "A",
      34: "1",
      49: "ME2",
      50: "DESK",
      108: "7",
      141: "Y",
      554: "sesame",
    });
    expect(peers[0].received.filter((message) => message[35] === "5")).toHaveLength(1);
    const unset = { logonFields: { 554: { env: "TEST_FIX_UNSET" } } };
    await expect(open(port, unset)).rejects.toMatchObject(usage(/TEST_FIX_UNSET, which is not set/));
  });

  it("takes up the sequence number that an engine which never resets asks for", async () => {
    const { port, peers } = await scripted((message, peer) => {
      if (message[35] !== "A") return false;
      peer.seq = 700;
      if (message[34] === "41") return false;
      peer.send("35=5|58=MsgSeqNum too low, expecting 41 but received 1");
      return true;
    });
    await open(port, { resetSeqNums: false });
    expect(peers[1].received.map((message) => message[35])).not.toContain("2");
    expect(peers[1].received[0]).not.toHaveProperty("141");
  });

  it("learns a test build's rulebooks from its Logon, and lets the config narrow them", async () => {
    const port = await serve(undefined, { settings: { qdpCancel: "none" } });
    const { hello } = await open(port, { rulebooks: ["edga-2025"] });
    expect(hello).toMatchObject({
      engine: "bookcheck reference",
      rulebooks: ["edga-2025"],
      settings: { qdpCancel: "none" },
    });
    expect(hello.features).toContain("qdp");
  });

  it("holds a stock gateway to price-time, without a book", async () => {
    const { port } = await scripted(() => false);
    const { hello } = await open(port, { features: ["ioc", "book"] });
    expect(hello).toMatchObject({ engine: "ENGINE", rulebooks: ["price-time"], features: ["ioc"] });
    await expect(open(port, { rulebooks: ["edga-2025"] })).rejects.toMatchObject(usage(/price-time alone/));
    await expect(open(port, { peer: "test-build" })).rejects.toMatchObject(usage(/names no rulebooks/));
    await expect(open(port, { isolation: "cancel-all" }, { worker: 1 })).rejects.toMatchObject(usage(/use one/));
  });
});

describe("later trouble", () => {
  const damaged = (change) => (message, peer) => peer.socket.write(change(peer.bytes(ack(message))));

  it.each([
    ["a wrong checksum", damaged((bytes) => bytes.replace("39=0", "39=1")), "protocol", /wrong CheckSum/, /35=8/],
    ["a short length", damaged((bytes) => bytes.replace(/9=\d+/, "9=20")), "protocol", /wrong BodyLength/, /9=20/],
    ["a long length", damaged((bytes) => bytes.replace(/9=\d+/, "9=9000")), "protocol", /shorter than/, /9=9000/],
    ["a reused number", (message, peer) => peer.send(ack(message), 1), "protocol", /already used/, /34=1\|/],
    ["a gap left open", (message, peer) => peer.send(ack(message), ++peer.seq + 5), "protocol", /did not resend/],
    [
      "a session reject",
      (message, peer) => peer.send(`35=3|45=${message[34]}|371=1|373=1`),
      "protocol",
      /orderFields/,
      /371=1/,
    ],
    [
      "a stranger's fill",
      (_, peer) => peer.send("35=8|11=other|150=2|32=1|31=1"),
      "protocol",
      /not sent in this/,
      /other/,
    ],
    ["a dropped connection", (_, peer) => peer.socket.destroy(), "crash", /closed the connection/],
    ["a Logout", (_, peer) => peer.send("35=5|58=Going down"), "crash", /logged out/, /Going down/],
    ["no answer", () => {}, "timeout", /did not answer an order in time/],
  ])("tells %s, and reconnects for the next session", async (_, trouble, clause, message, line) => {
    const { port, peers } = await troubled(trouble);
    const [broken, next] = await (await open(port, {}, QUICK)).play([ONE_ORDER, ONE_ORDER]);
    expect(broken).toMatchObject({ answers: [], breakdown: { clause: `engine.${clause}` } });
    expect(broken.breakdown.message).toMatch(message);
    if (line) expect(broken.breakdown.line).toMatch(line);
    expect(next).toEqual({ answers: [{ reports: [{ type: "accepted", id: "a" }] }] });
    const lost = peers[0].received.find((sent) => sent[35] === "D");
    expect(peers[1].received.find((sent) => sent[35] === "F")[41]).toBe(lost[11]);
  });

  it("names the breakdown when the engine does not come back", async () => {
    const { port } = await scripted(
      (message, peer, count) => (message[35] === "D" || count > 1) && peer.socket.destroy(),
    );
    const engine = await open(port, {}, QUICK);
    await expect(engine.play([ONE_ORDER, ONE_ORDER])).rejects.toMatchObject(
      usage(/closed the connection. Could not reconnect/),
    );
  });

  it("asks for a gap, and takes the resent report", async () => {
    let lost = { seq: 0, report: "" };
    const { port } = await scripted((message, peer) => {
      if (message[35] === "D") lost = { seq: peer.seq++, report: ack(message) };
      if (message[35] === "F") peer.send(`35=8|11=${message[11]}|150=4`);
      if (message[35] !== "2") return false;
      expect(message).toMatchObject({ 7: String(lost.seq), 16: "0" });
      peer.send(`${lost.report}|43=Y`, lost.seq);
      peer.send(`35=4|43=Y|123=Y|36=${peer.seq}`, lost.seq + 1);
    });
    const [{ answers, breakdown }] = await (await open(port)).play([ONE_ORDER]);
    expect([answers.map(told), breakdown]).toEqual([["accepted a"], undefined]);
  });

  it("resends an order that was lost, and the barrier behind it", async () => {
    let deaf = false;
    const { port, peers } = await scripted((message, peer) => {
      if (message[35] === "D") deaf = message[43] !== "Y";
      if (message[35] === "D") peer.send(deaf ? `35=2|7=${message[34]}|16=0` : ack(message));
      if (message[35] === "F") peer.send(`35=8|11=${message[11]}|150=4`);
      return deaf;
    });
    const [{ answers, breakdown }] = await (await open(port)).play([ONE_ORDER]);
    expect([answers.map(told), breakdown]).toEqual([["accepted a"], undefined]);
    expect(peers[0].received).toContainEqual(expect.objectContaining({ 35: "4", 123: "Y" }));
  });

  it("answers the engine's test request while idle", async () => {
    const { port, peers } = await scripted(() => false);
    await open(port);
    peers[0].send("35=1|112=there?");
    await vi.waitFor(() => expect(peers[0].received.at(-1)).toMatchObject({ 35: "0", 112: "there?" }), 10_000);
  });
});
