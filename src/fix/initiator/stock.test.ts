import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { dollars } from "../../../oracles/market/price.js";
import { rulebookNamed } from "../../../oracles/rulebooks.js";
import { sessionAt } from "../../../properties/generators/session.js";
import { referenceEngine } from "../../../properties/reference-engine.js";
import { configSchema } from "../../config.js";
import { packageFile } from "../../package.js";
import { runOn } from "../../run/testing/runs.js";
import { open, rewriting, serve } from "../testing/peer.js";
import { cancel, comparable, order, replace, session, told } from "../testing/sessions.js";

const STEPS = [
  [order("a", "sell", 2, "10.10"), "accepted a"],
  [order("b", "sell-short", 3, "10.10"), "accepted b"],
  [order("c", "buy", 3, "10.20"), "accepted c, a>c 2@10.1, b>c 1@10.1"],
  [cancel("a"), "rejected a"],
  [cancel("never"), "rejected never"],
  [order("d", "buy", 5, "9.90"), "accepted d"],
  [replace("d", { qty: 0 }), "rejected d"],
  [replace("d", { qty: 4 }), "replaced d"],
  [replace("d", { price: dollars("10.10") }), "replaced d, b>d 2@10.1"],
  [order("e", "sell", 1, "9", { postOnly: true }), "accepted e, cancelled e 1"],
  [cancel("d"), "cancelled d 2"],
  [order("d", "buy", 1, "1"), "rejected d"],
  [order("rests", "sell", 7, "11"), "accepted rests"],
  [order("f", "buy", 1, "10"), "accepted f"],
  [order("g", "sell", 4, "10", { tif: "ioc" }), "accepted g, f>g 1@10, cancelled g 3"],
];
const SESSION = session(STEPS.map(([event]) => event));
const TRADE = session([order("a", "buy", 2, "101"), order("b", "sell", 2, "100"), order("c", "buy", 1, "1")]);

const isFill = (message) => message[32] !== undefined;
const pass = (message, send) => send(message);

async function gateway(quirk, config = {}, options = {}) {
  const { port, requests } = await rewriting(await serve([rulebookNamed("price-time")]), quirk);
  return { engine: await open(port, { peer: "stock", ...config }, options), requests, port };
}

/** Holds each run of fills until the turn of the event loop ends, and sends what `change` makes of it. */
function withFills(change) {
  let held = [];
  return (message, send) => {
    if (held.push(message) > 1) return;
    queueMicrotask(() => {
      const [first, fills] = [held.findIndex(isFill), held.filter(isFill)];
      if (first >= 0) held.splice(first, fills.length, ...change(fills));
      for (const each of held) send(each);
      held = [];
    });
  };
}

describe("reads the same answers from a gateway that", () => {
  const takers = (fills) => fills.filter((_, index) => index % 2 === 1);
  const makers = (fills) => fills.filter((_, index) => index % 2 === 0);
  const summed = (fills) => ({
    ...fills.at(-1),
    880: undefined,
    32: fills.reduce((total, fill) => total + Number(fill[32]), 0),
  });

  it.each([
    ["is prompt and proper", pass],
    ["ignores cancels of unknown orders", (message, send) => message[434] === "1" || send(message)],
    ["sends the taker's fills first", withFills((fills) => [...takers(fills), ...makers(fills)])],
    ["sums up the taker's fills", withFills((fills) => [...makers(fills), summed(takers(fills))])],
    ["repeats its fills", withFills((fills) => [...fills, ...fills.map((fill) => ({ ...fill, 97: "Y" }))])],
    ["prints doubles", (message, send) => send({ ...message, 31: message[31] && Number(message[31]).toFixed(18) })],
    [
      "confirms a cancel under the order's ClOrdID",
      (m, send) => send(m[150] === "4" ? { ...m, 11: m[41] ?? m[11], 41: undefined } : m),
    ],
    ["does not acknowledge what never rests", (m, send) => (m[150] === "0" && m[38] === "4") || send(m)],
    [
      "passes through pending states",
      (message, send) => {
        const pending = { 0: "A", 4: "6", 5: "E" }[message[150]];
        if (pending) send({ ...message, 150: pending, 39: pending });
        send(message);
      },
    ],
    [
      "reports long after it has answered the test request",
      (() => {
        let last = Promise.resolve();
        return (message, send) => {
          last = last.then(() => new Promise((resolve) => setTimeout(resolve, 5))).then(() => send(message));
        };
      })(),
    ],
  ])("%s", async (_, quirk) => {
    const { engine } = await gateway(quirk);
    for (const { answers, breakdown } of await engine.play([SESSION, SESSION])) {
      expect(breakdown).toBeUndefined();
      expect(answers.map(told)).toEqual(STEPS.map(([, answer]) => answer));
    }
  });
});

it("gives the answers of the reference in generated sessions, with every feature of price-time", async () => {
  const rulebook = rulebookNamed("price-time");
  const engine = await open(await serve([rulebook]), { peer: "stock", features: [...rulebook.features] });
  const switchedOff = ["postOnly", "hidden"].map((term) =>
    session([order("a", "buy", 1, "1", { [term]: true }), replace("a", { [term]: false })]),
  );
  const sessions = [
    ...switchedOff,
    ...Array.from({ length: 80 }, (_, index) => sessionAt({ rulebook, hello: engine.hello }, 1, index)),
  ];
  const [overFix, direct] = [await engine.play(sessions), await referenceEngine([rulebook]).play(sessions)];
  expect(overFix.slice(0, 2).map(({ answers }) => told(answers[1]))).toEqual(["rejected a", "rejected a"]);
  expect(overFix.map(({ answers }) => comparable(answers))).toEqual(direct.map(({ answers }) => comparable(answers)));
});

it("follows Cboe's rules for a port with the config in the docs", async () => {
  const [, json] = /A Cboe port\n.*?```json(.*?)```/s.exec(readFileSync(packageFile("docs/fix.md"), "utf8"));
  const { fixSession } = configSchema.parse(JSON.parse(json));
  const port = await serve([rulebookNamed("price-time")], { config: { ...fixSession, strict: "cboe" } });
  const [{ answers }] = await (await open(port, { ...fixSession, peer: "stock" })).play([SESSION]);
  expect(answers.map(told)).toEqual(STEPS.map(([, answer]) => answer));
});

describe("isolation", () => {
  it("gives each session, run and worker its own symbol and ClOrdIDs, in standard tags", async () => {
    const { engine, requests, port } = await gateway(pass, { orderFields: { 1: "ACCOUNT", 59: "1" } });
    await engine.play([TRADE, TRADE]);
    await (await open(port, { peer: "stock" }, { worker: 1 })).play([TRADE]);
    expect(new Set(requests.map((request) => request[55])).size).toBe(3);
    expect(new Set(requests.map((request) => request[11])).size).toBe(requests.length);
    expect(requests[0]).toMatchObject({
      1: "ACCOUNT",
      59: "0",
      11: expect.stringMatching(/^\w{1,20}$/),
      55: expect.stringMatching(/^[A-Z]{8}$/),
    });
    expect(Math.max(...requests.flatMap(Object.keys))).toBeLessThanOrEqual(446);
  });

  it("keeps fixed symbols apart by cancelling all", async () => {
    const { engine, requests } = await gateway(pass, { isolation: "cancel-all", shortSales: true });
    const [, next] = await engine.play([SESSION, session([order("x", "buy", 9, "50")])]);
    expect(next.answers.map(told)).toEqual(["accepted x"]);
    expect(new Set(requests.map((request) => request[55]))).toEqual(new Set(["ABC"]));
    expect(requests[1]).toMatchObject({ 54: "5", 114: "N" });
  });

  it("does not blame a gateway for not knowing a fresh symbol", async () => {
    const { engine } = await gateway((message, send) => send({ ...message, 150: "8", 103: "1" }));
    await expect(engine.play([TRADE])).rejects.toMatchObject({
      name: "UsageError",
      message: expect.stringMatching(/--securities/),
    });
  });
});

describe("does not repair", () => {
  it("a wrong price on which both fills agree", async () => {
    const { engine } = await gateway((message, send) => send(isFill(message) ? { ...message, 31: "100" } : message));
    expect(told((await engine.play([TRADE]))[0].answers[1])).toBe("accepted b, a>b 2@100");
  });

  it.each([
    ["fills that disagree in price", ([one, two]) => [one, { ...two, 31: "100" }], /disagree/, /31=101.*31=100/],
    ["fills that disagree in size", ([one, two]) => [{ ...one, 32: "3" }, two], /no equal fill/, /32=3/],
    ["a missing fill", ([, two]) => [two], /no equal fill/, /54=2/],
    ["a price finer than a millionth", ([one]) => [{ ...one, 31: "101.0000076" }], /six decimals/, /101.0000076/],
  ])("%s", async (_, change, message, line) => {
    const { engine } = await gateway(withFills(change), {}, { timeoutMs: 1000 });
    const [{ answers, breakdown }] = await engine.play([TRADE]);
    expect(answers.map(told)).toEqual(["accepted a"]);
    expect(breakdown).toEqual({
      clause: "engine.protocol",
      message: expect.stringMatching(message),
      line: expect.stringMatching(line),
    });
  });

  it("silence about the cancel of an open order", async () => {
    const { engine } = await gateway((message, send) => message[150] === "4" || send(message), {}, { timeoutMs: 1000 });
    const [{ answers, breakdown }] = await engine.play([session([order("a", "buy", 1, "1"), cancel("a")])]);
    expect([answers.length, breakdown.clause]).toEqual([1, "engine.timeout"]);
  });
});

it("says which declared features a stock gateway cannot carry, and sends nothing of them", async () => {
  const { engine } = await gateway(pass, { features: ["ioc", "restart", "depth"] });
  const { verdict, fullConformance, qualifications } = await runOn(engine, { sessions: 8, clauses: ["book.ioc"] });
  expect([engine.hello.features, verdict, fullConformance]).toEqual([["ioc"], "pass", false]);
  expect(qualifications.join("\n")).toMatch(/restart is declared, but was not checked.*\n.*depth is declared, but/);
});
