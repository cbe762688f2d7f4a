import { setTimeout as pause } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { extend } from "../../oracles/rulebook.js";
import { RULEBOOKS } from "../../oracles/rulebooks.js";
import { serveFix } from "./acceptor.js";
import { dial, logOn, serve, wire } from "./testing/peer.js";

const buy = (id, more = "38=100|44=10") => `35=D|11=${id}|55=XYZ|54=1|40=2|${more}`;
const sell = (id, more = "38=100|44=10") => `35=D|11=${id}|55=XYZ|54=2|40=2|${more}`;
const quote = (bid, ask) => `35=U1|20001={"type":"quote","symbol":"XYZ","bid":"${bid}","ask":"${ask}"}`;

describe("as a simulator", () => {
  it("trades any symbol between clients, whose ClOrdIDs may be the same", async () => {
    const port = await serve();
    const [one, two] = [await logOn(port, "ONE"), await logOn(port, "TWO")];
    await one.ask(buy("a", "38=100|44=10.02"), buy("b", "38=300|44=10.01"));
    expect(await two.ask(sell("a", "38=200|44=10"))).toMatchObject([
      { 35: "8", 11: "a", 150: "0", 39: "0", 55: "XYZ", 54: "2", 151: "200", 14: "0" },
      { 150: "1", 39: "1", 32: "100", 31: "10.02", 151: "100", 14: "100", 6: "10.02" },
      { 150: "2", 39: "2", 32: "100", 31: "10.01", 151: "0", 14: "200", 6: "10.015" },
    ]);
    expect(await one.ask()).toMatchObject([
      { 11: "a", 150: "2", 151: "0" },
      { 11: "b", 150: "1", 151: "200" },
    ]);
    const reports = [...one.received, ...two.received].filter((message) => message[35] === "8");
    expect(new Set(reports.map((report) => report[17])).size).toBe(reports.length);
  });

  it("sends a plain client nothing beyond the tags of FIX 4.2", async () => {
    const client = await logOn(await serve());
    await client.ask(buy("a"), sell("b", "38=40|44=10"), "35=F|11=c|41=a|55=XYZ|54=1");
    expect(Math.max(...client.received.flatMap(Object.keys))).toBeLessThanOrEqual(446);
  });

  it("follows a chain of replaces, and says why a cancel fails", async () => {
    const client = await logOn(await serve());
    const answers = await client.ask(
      buy("a"),
      "35=G|11=b|41=a|55=XYZ|54=1|40=2|38=200|44=10.01",
      "35=G|11=b|41=b|55=XYZ|54=1|40=2|38=300|44=10.01",
      "35=F|11=c|41=b|55=XYZ|54=1",
      "35=F|11=d|41=b|55=XYZ|54=1",
      "35=F|11=e|41=nothing|55=XYZ|54=1",
      buy("b"),
    );
    const orderId = answers[0][37];
    expect(answers.slice(1)).toMatchObject([
      { 35: "8", 37: orderId, 11: "b", 41: "a", 150: "5", 38: "200", 44: "10.01", 151: "200" },
      { 35: "9", 11: "b", 434: "2", 58: "Duplicate ClOrdID" },
      { 35: "8", 37: orderId, 11: "c", 41: "b", 150: "4", 39: "4", 151: "0" },
      { 35: "9", 11: "d", 41: "b", 39: "4", 434: "1", 102: "0" },
      { 35: "9", 37: "NONE", 39: "8", 102: "1" },
      { 35: "8", 11: "b", 150: "8", 39: "8" },
    ]);
  });

  it("does not let one client cancel another's order", async () => {
    const port = await serve();
    await (await logOn(port, "A/B")).ask(buy("a"));
    const other = await logOn(port, "A");
    const answers = await other.ask("35=F|11=c|41=a|55=XYZ|54=1", "35=F|11=d|41=B/a|55=XYZ|54=1");
    expect(answers).toMatchObject([{ 35: "9" }, { 35: "9" }]);
  });

  it("takes a quote, prices a peg, and routes by default as a Cboe port does", async () => {
    const client = await logOn(await serve());
    const peg = "35=D|11=p|55=XYZ|54=1|38=100|40=P|18=M";
    expect(await client.ask(quote("10.00", "10.05"), peg, buy("r", "38=100|44=10.05"))).toMatchObject([
      { 11: "p", 150: "0", 9690: "10.025" },
      { 11: "r", 150: "0" },
      { 11: "r", 150: "4", 20010: "Y" },
    ]);
  });

  it.each([
    ["a missing field", "35=D|11=a|55=XYZ|54=1|40=2|44=10", { 35: "3", 45: "2", 371: "38", 373: "1" }],
    ["an empty field", buy("a", "38=100|44="), { 35: "3", 371: "44", 373: "4" }],
    ["an unknown value", buy("a", "38=100|44=10|59=7"), { 35: "3", 371: "59", 373: "5" }],
    ["a price that is none", buy("a", "38=100|44=ten"), { 35: "3", 371: "44", 373: "6" }],
    ["a time in the past", buy("a", "38=100|44=10|20002=5"), { 35: "3", 371: "20002" }],
    ["a bad quote", quote("x", "1"), { 35: "3", 371: "20001", 58: expect.stringContaining("bid") }],
    ["an unknown type", "35=V|262=1", { 35: "j", 45: "2", 372: "V", 380: "3" }],
  ])("rejects %s and goes on", async (_, message, reject) => {
    const client = await logOn(await serve());
    expect(await client.ask(message, buy("next"))).toMatchObject([reject, { 11: "next", 150: "0" }]);
  });

  it("starts a test under a mixture of families, and says why another id is no rulebook", async () => {
    const start = (id) =>
      `35=U1|20001={"type":"start","rulebook":"${id}","date":"2025-12-02","securities":[{"symbol":"A"}]}`;
    const client = await logOn(await serve());
    expect(await client.ask(start("price-time+minqty"), start("price-time+nothing"))).toMatchObject([
      { 35: "j", 45: "3", 58: expect.stringContaining("is not a rulebook") },
    ]);
  });

  it("outlives a rulebook that throws", async () => {
    const rules = () => ({
      arrive() {
        throw new Error("oops");
      },
    });
    const port = await serve([extend(RULEBOOKS[0], { rules })]);
    const client = await logOn(port);
    client.send(buy("a"));
    expect(await client.next()).toMatchObject({ 35: "5", 58: expect.stringContaining("oops") });
    expect(await (await logOn(port, "OTHER")).ask()).toEqual([]);
  });
});

describe("the session layer", () => {
  it("reads a message that comes byte by byte, and two in one packet", async () => {
    const client = await logOn(await serve());
    for (const byte of client.bytes(buy("a"))) {
      client.socket.write(byte);
      await pause(0);
    }
    client.socket.write(client.bytes(buy("b")) + client.bytes(buy("c")));
    expect((await client.ask()).map((report) => report[11])).toEqual(["a", "b", "c"]);
  });

  it.each([
    ["checksum", (bytes) => bytes.replace("44=10", "44=11")],
    ["length", (bytes) => bytes.replace(/9=(\d+)/, (_, length) => `9=${Number(length) + 9}`)],
  ])("ignores a wrong %s, asks for the gap, and keeps the order of requests", async (_, damage) => {
    const client = await logOn(await serve());
    client.socket.write(damage(client.bytes(buy("a"))));
    client.send(buy("b"));
    expect(await client.next()).toMatchObject({ 35: "2", 7: "2", 16: "0" });
    client.send(buy("a", "38=100|44=10|43=Y"), 2);
    client.send(buy("b", "38=100|44=10|43=Y"), 3);
    expect(await client.ask()).toMatchObject([
      { 11: "a", 150: "0" },
      { 11: "b", 150: "0" },
    ]);
  });

  it("takes a gap fill and a reset, but not one that goes back", async () => {
    const client = await logOn(await serve());
    client.send(buy("a"), 5);
    await client.next();
    client.send("35=4|43=Y|123=Y|36=5", 2);
    expect(await client.next()).toMatchObject({ 11: "a" });
    client.send("35=4|36=50", 1);
    client.send("35=4|36=40", 1);
    client.seq = 50;
    expect(await client.ask()).toMatchObject([{ 35: "3", 371: "36" }]);
  });

  it("resends the fills that a client missed while it was away", async () => {
    const port = await serve();
    const before = await logOn(port, "ONE");
    await before.ask(buy("a"));
    before.send("35=5");
    expect(await before.next()).toMatchObject({ 35: "5", 34: "4" });
    await before.closed;
    await (await logOn(port, "TWO")).ask(sell("b"));
    const after = await dial(port, "ONE");
    after.seq = before.seq;
    expect(await after.ask("35=A|98=0|108=30", "35=2|7=3|16=0")).toMatchObject([
      { 35: "A", 34: "6" },
      { 35: "4", 34: "3", 43: "Y", 123: "Y", 36: "5" },
      { 35: "8", 34: "5", 43: "Y", 122: expect.any(String), 11: "a", 150: "2" },
      { 35: "4", 34: "6", 36: "7" },
    ]);
  });

  it("logs out a client whose number is too low", async () => {
    const client = await logOn(await serve());
    client.send(buy("a"), 1);
    expect((await client.next())[58]).toMatch(/too low, expecting 2 but received 1/);
    await client.closed;
  });

  it.each([
    ["an order before the Logon", (client) => client.bytes(buy("a")), /before the Logon/],
    [
      "another version",
      () => wire("35=A|49=NEW|56=ENGINE|34=1|108=30", "FIX.4.1"),
      /not FIX.4.2 or FIX.4.4 or FIXT.1.1/,
    ],
    ["no heartbeat interval", (client) => client.bytes("35=A|98=0"), /lacks tag 108/],
    ["a session in use", () => wire("35=A|49=CLIENT|56=ENGINE|34=1|108=30"), /already connected/],
  ])("refuses %s, and says why", async (_, first, reason) => {
    const port = await serve();
    const connected = await logOn(port);
    const client = await dial(port, "NEW");
    client.socket.write(first(client));
    expect(await client.next()).toMatchObject({ 35: "5", 58: expect.stringMatching(reason) });
    await client.closed;
    expect(await connected.ask()).toEqual([]);
  });

  it("sends heartbeats, tests a silent client, and then drops it", async () => {
    const client = await logOn(await serve(), "CLIENT", "35=A|98=0|108=1");
    await client.closed;
    const types = client.received.map((message) => message[35]);
    expect(types).toContain("0");
    expect(types.filter((type) => type !== "0")).toEqual(["A", "1", "5"]);
  });

  it("says so when its port is taken", async () => {
    const options = { host: "127.0.0.1", port: await serve(), rulebooks: RULEBOOKS, settings: {} };
    await expect(serveFix(options)).rejects.toMatchObject({
      name: "UsageError",
      message: expect.stringMatching(/cannot listen/),
    });
  });
});
