import { describe, expect, test } from "vitest";
import { Reference } from "../../oracles/engine/reference.js";
import { printAnswer } from "../../oracles/market/printed.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { plantedRulebook } from "../../properties/faults/fault.js";
import { HONEST_VARIANTS } from "../../properties/faults/honest-variants.js";
import { FAULTS } from "../../properties/faults/index.js";
import { withRules } from "../../properties/faults/planting.js";
import { sessionAt } from "../../properties/generators/session.js";
import { replayCase } from "../../properties/triage/replay.js";
import { audited } from "../audit/testing/audited.js";
import { played, traceLines } from "../audit/testing/traces.js";
import { adapterEngine } from "../engines/adapter.js";
import { parseCase } from "../files/case-file.js";
import { fc, sessions } from "../index.js";
import { helloWithout } from "../selftest/engines.js";
import { eventSchema, startSchema } from "../wire/schemas.js";
import { engineWith, runOn } from "./testing/runs.js";

const PRICE_TIME = rulebookNamed("price-time");
const faulty = (id, without = []) => engineWith("price-time", [id], without);
const told = ({ findings }) => [...new Set(findings.map(({ clause, severity }) => `${clause} ${severity}`))];
const isNew = ({ type, depth }) => type === "restart" || depth !== undefined;
const replayed = (text, engine) =>
  replayCase(parseCase("case.jsonl", text), engine, () => ({ rulebook: PRICE_TIME, hello: engine.hello }));

describe("an engine that declares neither", () => {
  test("is sent nothing new, gets no verdict on them, and conforms fully", async () => {
    const engine = engineWith("price-time", [], ["restart", "depth"]);
    const sent = [];
    const play = (each) => {
      sent.push(...each.flatMap(({ events }) => events.filter(isNew)));
      return engine.play(each);
    };
    const { fullConformance, clauses } = await runOn({ ...engine, play }, { sessions: 90 });
    expect([sent, fullConformance]).toEqual([[], true]);
    expect(clauses.filter(({ id }) => id === "book.depth" || id === "engine.restart")).toEqual([]);
  });

  test("is told so if the clause is asked for by name", async () => {
    const { statusOf } = await runOn(engineWith("price-time", [], ["depth"]), { sessions: 5, clauses: ["book.*"] });
    expect(statusOf("book.depth")).toBe("unsupported");
  });

  test("meets them in the library's sessions only on request", () => {
    const drawn = (options) => fc.sample(sessions(PRICE_TIME, options), { seed: 1, numRuns: 30 });
    const hasNew = (options) => drawn(options).some(({ events }) => events.some(isNew));
    expect([hasNew(), hasNew({ features: ["restart"] }), hasNew({ features: ["depth"] })]).toEqual([false, true, true]);
  });
});

describe.each([[[]], [["book"]]])("without %j", (without) => {
  const run = (id) => runOn(faulty(id, without), { sessions: 90 });

  test("the reference passes both clauses", async () => {
    const { findings, statusOf } = await runOn(engineWith("price-time", [], without), { sessions: 90 });
    expect([findings, statusOf("engine.restart"), statusOf("book.depth")]).toEqual([[], "pass", "pass"]);
  });

  test.each(["restore-queues-by-first-arrival", "restore-loses-reserve", "restore-forgets-used-ids"])(
    "%s is blamed on the restart",
    async (id) => expect(told(await run(id))).toEqual(["engine.restart defect"]),
  );

  test.each(["depth-ignores-partial-fills", "depth-shows-reserves", "depth-keeps-empty-level"])(
    "%s is blamed on the depth, and its case fails only an engine with that fault",
    async (id) => {
      const result = await run(id);
      expect(told(result)).toEqual(["book.depth defect"]);
      const [text] = result.conclusion.cases.values();
      const engines = [faulty(id, without), engineWith("price-time", [], without), faulty(id, ["depth"])];
      const outcomes = await Promise.all(engines.map((engine) => replayed(text, engine)));
      expect(outcomes.map(({ status }) => status)).toEqual(["failed", "passed", "skipped"]);
    },
  );

  test("a true depth of a wrong book is not blamed, and nor is a restart that comes by", async () => {
    const keepsCancelled = withRules(() => ({
      cancel: ({ id, open }, { venue }) => venue.reports.push({ type: "cancelled", id, qty: open }),
    }));
    const { findings } = await run({ plant: keepsCancelled });
    expect(findings.length).toBeGreaterThan(0);
    expect(findings.filter(({ clause }) => clause === "book.depth" || clause === "engine.restart")).toEqual([]);
  });

  test("an honest engine that counts a replace's size otherwise draws no defect", async () => {
    const { findings } = await run(HONEST_VARIANTS.find(({ id }) => id === "replace-forgets-fills"));
    expect(new Set(findings.map(({ severity }) => severity))).toEqual(new Set(["difference"]));
  });
});

test("a restart is held to the engine's own answers, where those are not the reference's", async () => {
  // The order keeps its place when it grows, until a restore sorts the queue as the reference has had it all along.
  const plant = withRules((inherited) => {
    const grown = new WeakSet();
    return {
      keepsStamp: (changed, order, terms, market) => {
        const grows = changed.join() === "qty" && terms.qty > order.terms.qty && terms.maxFloor === undefined;
        if (grows) grown.add(order);
        return grows || inherited.keepsStamp(changed, order, terms, market);
      },
      restore: (market) => {
        for (const side of Object.values(market.book))
          for (const order of side.orders()) if (grown.delete(order)) market.sendToBack(order);
      },
    };
  });
  expect(told(await runOn(faulty({ plant }), { sessions: 190 }))).toContain("engine.restart defect");
});

describe("an adapter", () => {
  const adapter = (change) => {
    const reference = new Reference();
    return adapterEngine(
      {
        hello: () => ({ engine: "own", rulebooks: ["price-time"], features: ["depth", "restart"] }),
        start: (start) => reference.start(startSchema.parse(start)),
        apply: (event) => change(printAnswer(reference.apply(eventSchema.parse(event)))),
      },
      { timeoutMs: 20_000 },
    );
  };

  test("may list the sides in any order", async () => {
    const sellsFirst = ({ reports, depth }) => ({
      reports,
      depth: depth?.toSorted((a, b) => b.side.localeCompare(a.side)),
    });
    const { findings, statusOf } = await runOn(await adapter(sellsFirst), { sessions: 40 });
    expect([findings, statusOf("book.depth")]).toEqual([[], "pass"]);
  });

  test("that leaves the depth out is told so", async () => {
    const { findings } = await runOn(await adapter(({ reports }) => ({ reports })), { sessions: 20 });
    expect(findings.map(({ breakdown }) => breakdown.message)).toEqual([expect.stringContaining('has no "depth"')]);
  });
});

describe.each([[[]], [["book"]]])("an audit of a trace without %j", (without) => {
  function traceOf(rulebook) {
    const hello = helloWithout(PRICE_TIME, ["settings", ...without]);
    return Array.from({ length: 40 }, (_, index) => sessionAt({ rulebook: PRICE_TIME, hello }, 1, 40 + index)).flatMap(
      ({ start, events }) => [...traceLines(start, played(rulebook, start, events), hello)],
    );
  }

  test("passes both clauses for the reference", async () => {
    const { found, clause } = await audited([traceOf(PRICE_TIME)]);
    expect([found, clause("book.depth").status, clause("engine.restart").status]).toEqual([[], "pass", "pass"]);
  });

  test.each([
    ["depth-ignores-partial-fills", /book\.depth/],
    ["depth-lists-offers-backwards", /book\.depth/],
    ["restore-brings-back-filled-shares", /engine\.restart|The restart may be the cause/],
  ])("finds %s, with cases that the engine fails", async (id, words) => {
    const { findings, cases } = await audited([traceOf(plantedRulebook(FAULTS.find((fault) => fault.id === id)))]);
    expect(findings.map(({ clause, hint }) => `${clause} ${hint}`).join()).toMatch(words);
    // With no engine to ask, a case may be cut round the wrong restart, so only the commonest is sure to show such a fault.
    const commonest = findings.toSorted((a, b) => b.occurrences - a.occurrences).slice(0, 1);
    for (const finding of id.startsWith("restore-") ? commonest : findings)
      expect((await replayed(cases.get(finding.case), faulty(id, without))).status).toBe("failed");
  });
});
