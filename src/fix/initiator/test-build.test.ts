import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { extend } from "../../../oracles/rulebook.js";
import { CATALOGUED, RULEBOOKS, rulebookNamed } from "../../../oracles/rulebooks.js";
import { plantedRulebook } from "../../../properties/faults/fault.js";
import { FAULTS } from "../../../properties/faults/index.js";
import { sessionAt } from "../../../properties/generators/session.js";
import { referenceEngine, referenceHello } from "../../../properties/reference-engine.js";
import { readCase } from "../../files/case-file.js";
import { packageFile } from "../../package.js";
import { open, recording, rewriting, scripted, serve } from "../testing/peer.js";
import { cancel, comparable, itemsOf, order, replace, session, told } from "../testing/sessions.js";

const generated = (rulebook, count) => {
  const scope = { rulebook, hello: referenceHello([rulebook]) };
  return Array.from({ length: count }, (_, index) => sessionAt(scope, 1, index));
};

/** The wire must change nothing: the answers are those of the same rulebooks in process. */
async function expectSameOverFix(sessions, rulebooks = () => RULEBOOKS, config = {}) {
  const overFix = await (await open(await serve(rulebooks(), { config }), config)).play(sessions);
  const direct = await referenceEngine(rulebooks(), {}).play(sessions);
  for (const [index, { answers, breakdown }] of overFix.entries()) {
    expect(breakdown).toBeUndefined();
    expect(comparable(answers)).toEqual(comparable(direct[index].answers));
  }
  return overFix;
}

describe("FIX changes no answer", () => {
  it.each(CATALOGUED.map((rulebook) => [rulebook.id, rulebook]))("in sessions of %s", async (_, rulebook) => {
    await expectSameOverFix(generated(rulebook, 60));
  });

  it("in the worked cases", async () => {
    const files = readdirSync(packageFile("properties"), { recursive: true }).filter((name) => name.endsWith(".jsonl"));
    const cases = files.flatMap((name) => readCase(packageFile("properties", name)).sessions);
    expect(cases.length).toBeGreaterThan(50);
    await expectSameOverFix(cases.map(({ start, steps }) => ({ start, events: steps.map(({ event }) => event) })));
  });

  it("of a faulty engine", async () => {
    for (const fault of FAULTS.filter((_, index) => index % 10 === 0)) {
      await expectSameOverFix(generated(rulebookNamed(fault.rulebook), 4), () => [plantedRulebook(fault)]);
    }
  });

  it("when both sides renumber tags", async () => {
    const tags = { MinQty: 7110, DisplayIndicator: 7001, Payload: 7002, LastLiquidityInd: 9730 };
    await expectSameOverFix(generated(rulebookNamed("edgx-2017"), 20), undefined, { tags });
  });

  it("whatever the ids, symbols and firms hold", async () => {
    const ids = ["a\x0135=F", "__proto__", "a~1", "%41", "A", "é 株|^A", "10=000"];
    const symbol = "B\x0155=Ö";
    const events = [
      ...ids.map((id) => order(id, "buy", 2, "10", { symbol, firm: id, book: true })),
      ...ids.map((id) => replace(id, { qty: 1 })),
      order("=", "sell", 3, "10", { symbol }),
      ...ids.map(cancel),
    ];
    const [{ answers }] = await expectSameOverFix([
      { start: { ...session([]).start, securities: [{ symbol }] }, events },
    ]);
    expect(told(answers[14])).toBe("accepted =, a\x0135=F>= 1@10, __proto__>= 1@10, a~1>= 1@10");
  });
});

it("brings the engine each replace as it was, and a user's instructions", async () => {
  const seen = [];
  const spy = extend(rulebookNamed("edgx-2017"), {
    rules: (inherited) => ({
      replace(target, event, market) {
        seen.push(event);
        inherited.replace(target, event, market);
      },
    }),
  });
  const changes = [
    { qty: 50 },
    { postOnly: false },
    { hidden: false },
    { tif: "day", slide: "once" },
    {},
    { instructions: { x: 1 } },
    { kind: "market" },
  ];
  const replaces = changes.map((terms) => replace("a", terms));
  await (await open(await serve([spy]))).play([
    session([order("a", "buy", 100, "10", { hidden: true }), ...replaces], "edgx-2017"),
  ]);
  expect(seen).toEqual(replaces);
});

it("leaves a log that gives the sessions back, also from workers that ran at once", async () => {
  const { port, lines } = await recording(await serve());
  const batches = [generated(rulebookNamed("edga-2025"), 12), generated(rulebookNamed("edgx-2017"), 12)];
  const engines = await Promise.all(batches.map((_, worker) => open(port, {}, { worker })));
  const played = await Promise.all(engines.map((engine, worker) => engine.play(batches[worker])));
  const read = [];
  for (const item of await itemsOf(lines)) {
    if (item.type === "start") read.push({ ...item, events: [], answers: [] });
    else for (const key of ["event", "answer"]) read.at(-1)[`${key}s`].push(item[key]);
  }
  for (const [worker, batch] of batches.entries()) {
    const own = read.filter(({ start }) => start.rulebook === batch[0].start.rulebook);
    expect(own.map(({ start }) => start)).toEqual(batch.map(({ start }) => start));
    expect(own.map(({ answers }) => ({ answers }))).toEqual(played[worker]);
    const replayed = await referenceEngine(RULEBOOKS).play(own);
    expect(replayed.map(({ answers }) => comparable(answers))).toEqual(own.map(({ answers }) => comparable(answers)));
    expect(own[0].hello).toEqual(engines[worker].hello);
  }
});

describe("a test build that", () => {
  const TRADE = session([order("a", "buy", 1, "10"), order("b", "sell", 1, "10", { book: true })]);
  const play = async (quirk) => (await (await open((await rewriting(await serve(), quirk)).port)).play([TRADE]))[0];

  it("leaves out the optional tags is still understood", async () => {
    const { answers } = await play((message, send) => send({ ...message, 851: undefined, 880: undefined }));
    expect(answers.map(told)).toEqual(["accepted a", "accepted b, a>b 1@10"]);
  });

  it.each([
    ["skips a Sync", (m, send) => m[112] === "1" || send(m), 0, /Sync out of turn/],
    ["leaves out the book", (m, send) => send({ ...m, 20001: m[20001] && "{}" }), 1, /has no "book"/],
    ["reports one side", (m, send) => m[851] === "1" || send(m), 1, /no equal fill/],
  ])("%s breaks the protocol", async (_, quirk, answered, message) => {
    const { answers, breakdown } = await play(quirk);
    expect(answers).toHaveLength(answered);
    expect(breakdown).toMatchObject({ clause: "engine.protocol", message: expect.stringMatching(message) });
  });

  it("is none is a set-up error, not a finding", async () => {
    const { port } = await scripted((message, peer) => {
      if (message[35] === "U1") peer.send(`35=j|45=${message[34]}|372=U1|380=3`);
    });
    const engine = await open(port, { peer: "test-build", rulebooks: ["price-time"] });
    await expect(engine.play([TRADE])).rejects.toMatchObject({
      name: "UsageError",
      message: expect.stringMatching(/no test build/),
    });
  });
});
