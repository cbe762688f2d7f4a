import { describe, expect, test } from "vitest";
import { dollars } from "../../oracles/market/price.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { planted } from "../faults/fault.js";
import { FAULTS } from "../faults/index.js";
import { calibrated as withSuggestions } from "./testing/engines.js";

const calibrated = (design) => withSuggestions({ ...design, suggests: false });
const withFault = (id) => {
  const fault = FAULTS.find((each) => each.id === id);
  return { rulebooks: [fault.rulebook], plant: (base) => planted(base, [fault]) };
};
const rejects = (answer) => answer.reports.some(({ type }) => type === "rejected");

describe("what an engine does consistently and cleanly is declared", () => {
  test.each([
    [{}, {}],
    [{ tick: "0.0001", rounds: true }, { tick: dollars("0.0001") }],
    [{ tick: "0.03125" }, { tick: dollars("0.03125") }],
    [{ rulebooks: ["nsx-2010"], tick: "0.0001", rounds: true }, { tick: dollars("0.0001") }],
    [{ maxQty: 25_000 }, { maxQty: 25_000 }],
    [{ maxPrice: "1000" }, { maxPrice: dollars("1000") }],
    [{ maxPrice: "2147.483648" }, { maxPrice: dollars("2147.48") }],
    [{ without: [["market", "fok"]] }, { without: [["market", "fok"]] }],
    [{ without: [["market", "day"]] }, { without: [["market", "day"]] }],
    [
      { rulebooks: ["price-time+peg"], features: ["midpoint-peg", "fok"], without: [["midpoint-peg", "fok"]] },
      { without: [["midpoint-peg", "fok"]] },
    ],
    [{ features: ["replace", "book"], onlyReduces: true }, { features: ["book", "reduce"] }],
    [
      {
        tick: "0.25",
        maxQty: 50,
        maxPrice: "200",
        settings: { replacePriority: "always-lose" },
        features: ["replace"],
      },
      { tick: dollars("0.25"), maxQty: 50, maxPrice: dollars("200"), settings: { replacePriority: "always-lose" } },
    ],
    [
      { rulebooks: ["edgx-2015"], settings: { takeFee: "0.0123", mmPegInnerPoints: "2.5" } },
      { settings: { takeFee: "0.0123", mmPegInnerPoints: "2.5" } },
    ],
    // Only the sum of the fees can be seen, and every sum up to zero acts as zero does.
    [{ rulebooks: ["edgx-2015"], settings: { makeRebate: "0.0030" } }, { settings: { takeFee: "0.004" } }],
    [
      { rulebooks: ["edgx-2015"], settings: { takeFee: "-0.0002", makeRebate: "-0.0005" } },
      { settings: { takeFee: "-0.002" } },
    ],
  ])("%j", async (design, declarations) => {
    const found = await calibrated(design);
    expect([found.declarations, found.listed]).toEqual([declarations, []]);
  });

  test.each(["passive", "down", "up", "exact"])("a midpoint between two ticks is found to be %s", async (value) => {
    const settings = { midpointOffTick: value };
    const features = ["midpoint-peg", ...(value === "up" ? [] : ["book"])];
    const found = await calibrated({ rulebooks: ["price-time+peg"], features, tick: "0.01", settings });
    expect([found.declarations, found.listed]).toEqual([{ tick: dollars("0.01"), settings }, []]);
  });

  test("a used id is not sent to an engine that leaves ids to a gateway", async () => {
    const settings = { idReuse: "finished" };
    expect((await calibrated({ features: ["ioc"], settings })).declarations).toEqual({});
    expect((await calibrated({ features: ["unique-ids"], settings })).declarations).toEqual({ settings });
  });

  test("an engine that rounds only the prices that it reports has a tick too", async () => {
    const round = (each) => (each.price ? { ...each, price: Math.round(each.price / 100) * 100 } : each);
    const tamper = ({ reports }) => ({ reports: reports.map(round) });
    expect((await calibrated({ features: [], tamper })).declarations).toEqual({ tick: dollars("0.0001") });
  });

  test("under a tick rule, a midpoint shows that the engine keeps four decimals", async () => {
    const cut = (each) => (each.price ? { ...each, price: each.price - (each.price % 100) } : each);
    const tamper = ({ reports, book }) => ({ reports: reports.map(cut), book: book.map(cut) });
    const found = await calibrated({ rulebooks: ["edgx-2015"], features: ["midpoint-peg", "book"], tamper });
    expect([found.declarations, found.listed]).toEqual([{ tick: dollars("0.0001") }, []]);
  });

  test("an order that the engine's own setting rules out is not a refused mixture", async () => {
    const settings = { pegReference: "own" };
    expect(await calibrated({ rulebooks: ["edgx-2015"], settings })).toMatchObject({
      declarations: { settings },
      listed: [],
    });
  });

  test("a pair is found behind another that has `day` in it", async () => {
    const without = [
      ["market", "day"],
      ["market", "stop"],
    ];
    expect((await calibrated({ rulebooks: ["edgx-2015"], without })).declarations).toEqual({ without });
  });

  test("each answer comes with the events that decided it", async () => {
    const { conclusions } = await calibrated({ maxQty: 25_000 });
    const { evidence } = conclusions.find(({ subject }) => subject === "maxQty");
    expect(evidence.map(({ session, answers }) => [session.events[0].qty, rejects(answers[0])])).toEqual([
      [25_000, false],
      [25_001, true],
    ]);
  });

  test("a limit that is already declared is never passed in asking", async () => {
    const hello = { maxQty: 500, tick: dollars("0.01"), maxPrice: dollars("50"), without: [["market", "fok"]] };
    const crashes = ({ qty, price = 0, kind, tif }) =>
      qty > 500 || price % hello.tick !== 0 || price >= hello.maxPrice || (kind === "market" && tif === "fok");
    expect(await calibrated({ hello, crashes })).toMatchObject({ declarations: {}, listed: [] });
  });
});

describe("anything else is listed and not declared", () => {
  const fokAsIoc = (base) => planted(base, [{ plant: () => ({ rules: () => ({ keeps: () => true }) }) }]);
  const losesTheBook = (answer, event) =>
    event.qty > 25_000 ? { reports: [{ type: "rejected", id: event.id }], book: [] } : answer;

  test.each([
    ["a crash above a size", "maxQty", { crashes: ({ qty }) => qty > 25_000 }],
    ["a rejected order that trades all the same", "maxQty", { tamper: losesTheBook }],
    ["a limit on buys alone", "maxQty", { refuses: ({ qty, side }) => qty > 25_000 && side === "buy" }],
    ["a limit on value", "maxQty", { refuses: ({ qty, price }) => qty * price > dollars("250000") }],
    ["a limit that is one share short", "maxQty", { maxQty: 999_998 }],
    ["a size that wraps", "maxQty", withFault("size-wraps-at-16-bits")],
    ["a price that is cut short on one side", "tick", withFault("sell-limit-truncated-through-a-float")],
    ["a tick that the filed text does not allow", "tick", { rulebooks: ["price-time", "edgx-2015"], tick: "0.01" }],
    [
      "a mixture refused on one side",
      "market with fok",
      { refuses: (e) => e.kind === "market" && e.tif === "fok" && e.side === "buy" },
    ],
    ["an order that is taken and then mishandled", "fok", { features: ["fok", "hidden"], plant: fokAsIoc }],
    ["a feature that is always refused", "fok", { refuses: ({ tif }) => tif === "fok" }],
    ["a mixture that crashes", "market with fok", { crashes: ({ kind, tif }) => kind === "market" && tif === "fok" }],
    ["a mixture that a filing is about", "without", { rulebooks: ["edgx-2017"], without: [["min-qty", "hidden"]] }],
    [
      "a refusal of re-pricing alone",
      "replace",
      { refuses: ({ type, price }) => type === "replace" && price !== undefined },
    ],
    ["only reducing, where a filing allows more", "replace", { rulebooks: ["edgx-2017"], onlyReduces: true }],
    ["a setting that holds on one side", "qdpCancel", withFault("qdp-not-restarted-by-cancelled-offer")],
    ["a short period, which looks like a setting", "qdpCancel", withFault("qdp-lasts-1ms")],
    ["an amount beyond all measure", "mmPegInnerPoints", withFault("mm-peg-never-backs-away")],
    [
      "a setting that the engine's own hello denies",
      "replacePriority",
      { settings: { replacePriority: "always-lose" }, hello: { settings: { replacePriority: "keep-on-decrease" } } },
    ],
  ])("%s", async (_, subject, design) => {
    const { declarations, listed } = await calibrated(design);
    expect(listed).toContain(subject);
    expect(declarations).toEqual({});
  });

  test("an engine that cannot answer a plain order is asked nothing more", async () => {
    expect((await calibrated(withFault("cancelled-ids-survive-start"))).conclusions).toMatchObject([
      { outcome: "unexplained", subject: "a plain order" },
    ]);
  });
});

describe("suggestions", () => {
  test("name the features that an engine has and does not declare, and are not declared", async () => {
    const { suggested, declarations } = await withSuggestions({ features: ["ioc"], onlyReduces: true });
    expect(suggested.sort()).toEqual([
      "book",
      "depth",
      "fok",
      "hidden",
      "market",
      "post-only",
      "reduce",
      "reserve",
      "validation",
    ]);
    expect(declarations).toEqual({});
  });

  test("name price bands and the price test only to an engine that heeds their events", async () => {
    const design = { rulebooks: ["nsx-2010"], features: ["ioc"] };
    const plant = () => ({ ...rulebookNamed("nsx-2010+luld+ssr"), id: "nsx-2010" });
    expect((await withSuggestions({ ...design, plant })).suggested).toEqual(expect.arrayContaining(["luld", "ssr"]));
    expect((await withSuggestions(design)).suggested.filter((each) => each === "luld" || each === "ssr")).toEqual([]);
  });

  test("name stops, all-or-none and expiry, each with its family, and not an expiry that never comes", async () => {
    const all = { ...rulebookNamed("price-time+stop+aon+gtd"), id: "price-time" };
    const { conclusions } = await withSuggestions({ features: ["ioc"], plant: () => all });
    for (const name of ["stop", "aon", "gtd"])
      expect(conclusions.find(({ subject }) => subject === name).remark).toContain(`price-time+${name}`);
    const timeless = planted(all, [{ plant: () => ({ rules: () => ({ nextTimer: () => Infinity }) }) }]);
    expect((await withSuggestions({ features: ["ioc"], plant: () => timeless })).suggested).not.toContain("gtd");
  });

  test.each([
    ["price-time+stop", { stopOnEntry: "elect" }],
    ["edgx-2017", { stopTrigger: "own-trade", stopOnEntry: "elect" }],
    ["edgx-2017", { stopTrigger: "regular-sale" }],
  ])("give way under %s to the stop settings %o, once stops are declared", async (id, settings) => {
    const { declarations } = await withSuggestions({ rulebooks: [id], features: ["ioc", "stop"], settings });
    expect(declarations).toEqual({ settings });
  });

  test("name the family that a feature needs", async () => {
    const plant = (base) => ({ ...base, id: "price-time" });
    const { conclusions } = await withSuggestions({
      rulebooks: ["price-time+minqty"],
      plant,
      features: ["ioc", "hidden"],
    });
    expect(conclusions.find(({ subject }) => subject === "min-qty").remark).toContain("price-time+minqty");
  });

  test("leave out a peg that the engine takes for a market order", async () => {
    const admit =
      (rules) =>
      (id, terms, ...rest) =>
        rules.admit(id, terms.price === undefined ? { ...terms, kind: "market" } : terms, ...rest);
    const plant = (base) => planted(base, [{ plant: () => ({ rules: (rules) => ({ admit: admit(rules) }) }) }]);
    expect((await withSuggestions({ features: ["market", "book"], plant })).suggested).not.toContain("market-peg");
  });

  test("leave out a term that the engine merely ignores, or that crashes it", async () => {
    const ignoring = (base) =>
      planted(base, [
        {
          plant: () => ({
            rules: (rules) => ({ admit: (id, { hidden: _, ...terms }, ...rest) => rules.admit(id, terms, ...rest) }),
          }),
        },
      ]);
    const { suggested, listed } = await withSuggestions({
      features: [],
      plant: ignoring,
      crashes: ({ tif }) => tif === "fok",
    });
    expect(suggested).toContain("reserve");
    expect([suggested.includes("hidden"), suggested.includes("fok"), listed]).toEqual([false, false, []]);
  });
});
