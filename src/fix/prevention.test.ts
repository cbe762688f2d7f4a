import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { dollars } from "../../oracles/market/price.js";
import { SECOND } from "../../oracles/market/time.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { plantedRulebook } from "../../properties/faults/fault.js";
import { FAULTS } from "../../properties/faults/index.js";
import { sessionAt } from "../../properties/generators/session.js";
import { withIds } from "../../properties/judge/relations.js";
import { referenceEngine, referenceHello } from "../../properties/reference-engine.js";
import { audited } from "../audit/testing/audited.js";
import { logLines, played, startOf, traceLines } from "../audit/testing/traces.js";
import { packageFile } from "../package.js";
import { VENUE_TAGS } from "./tags.js";
import { readStatedTerms, writeTerms } from "./terms.js";
import { open, rewriting, serve } from "./testing/peer.js";
import { cancel, comparable, order, replace, session, told } from "./testing/sessions.js";

const RULEBOOK = rulebookNamed("price-time+stp");
const SESSIONS = Number(process.env.FUZZ_RUNS ?? 30);
const own = (stp, more = {}) => ({ firm: "X", stp, ...more });

/** Short sessions such as a stock gateway is sent. */
function plainSessions(count, rulebook = RULEBOOK) {
  const hello = referenceHello([rulebook]);
  const lacking = ["book", "settings", "validation", "unique-ids", "replace-terms", "restart", "depth"];
  const features = hello.features.filter((each) => !lacking.includes(each));
  const scope = { rulebook, hello: { ...hello, features }, wanted: (id) => id.startsWith("stp.") };
  return Array.from({ length: count }, (_, index) => sessionAt(scope, 1, index)).filter(
    ({ events }) => events.length < 99,
  );
}

describe("PreventMatch (7928)", () => {
  const read = (fields, type = "D") =>
    readStatedTerms({ type, fields: new Map(Object.entries(fields).map(([tag, value]) => [+tag, value])) }, VENUE_TAGS);

  test.each([
    [own("cancel-newest"), "NF"],
    [own("cancel-oldest", { stpGroup: "A" }), "OFA"],
    [own("cancel-both"), "BF"],
    [own("cancel-smallest"), "SF"],
    [own("decrement"), "DF"],
    [{ stp: "decrement" }, "D"],
  ])("carries %o as %s", (terms, value) => {
    expect(new Map(writeTerms(terms, VENUE_TAGS)).get(7928)).toBe(value);
    expect(read({ 49: "PORT", 7928: value, ...(terms.firm && { 109: "X" }) })).toEqual(terms);
  });

  test("takes the firm from the session where the order names none, and keeps levels apart", () => {
    expect(read({ 49: "PORT", 7928: "NF" }).firm).toBe("PORT");
    expect(read({ 49: "PORT", 115: "CLIENT", 7928: "NF" }).firm).toBe("CLIENT");
    expect(read({ 49: "PORT", 7928: "NM" }).firm).not.toBe("PORT");
    expect(read({ 49: "PORT", 7928: "NF" }, "G")).toEqual({ stp: "cancel-newest" });
    expect(() => read({ 7928: "dF" })).toThrow(/7928 that begins with none of N, O, B, S, D/);
  });
});

const DECREMENTS = [
  [order("a", "sell", 9, "10.02", own("decrement")), "accepted a"],
  [order("b", "buy", 2, "10.02", own("decrement")), "accepted b, cancelled a 2, cancelled b 2"],
  [replace("a", { price: dollars("10.01") }), "replaced a"],
  [order("c", "sell", 1, "10.01"), "accepted c"],
  [order("d", "buy", 10, "10.01", own("decrement")), "accepted d, cancelled a 7, cancelled d 7, c>d 1@10.01"],
  [cancel("d"), "cancelled d 2"],
];

describe.each(["stock", "test-build"])("over FIX to a %s peer", (peer) => {
  test("a decrement is a restatement, and a later replace restates the lower total", async () => {
    const { port, requests } = await rewriting(await serve([RULEBOOK]), (message, send) => send(message));
    const events = DECREMENTS.map(([event]) => event);
    const [{ answers, breakdown }] = await (await open(port, { peer })).play([session(events, RULEBOOK.id)]);
    expect([breakdown, answers.map(told)]).toEqual([undefined, DECREMENTS.map(([, answer]) => answer)]);
    expect(requests.find((message) => message[35] === "G")).toMatchObject({ 38: "7", 7928: "DF", 109: "X" });
  });
});

test("a stock gateway's reports give the reference's answers", async () => {
  const sessions = plainSessions(SESSIONS);
  const overFix = await (await open(await serve([RULEBOOK]), { peer: "stock" })).play(sessions);
  const direct = await referenceEngine([RULEBOOK]).play(sessions);
  const gist = ({ answers, breakdown }) => [breakdown, comparable(answers)];
  expect(overFix.map(gist)).toEqual(direct.map(gist));
});

test("prevention that a stop sets off belongs to the request that elects it", async () => {
  const rulebook = rulebookNamed("price-time+stop+stp");
  const events = [
    order("a", "sell", 5, "10.02", own("decrement")),
    order("s", "buy", 2, "10.02", own("decrement", { stopPrice: dollars("10") })),
    order("t", "sell", 1, "10"),
    order("u", "buy", 1, "10"),
    order("z", "buy", 1, "9"),
  ];
  const [{ answers }] = await (await open(await serve([rulebook]), { peer: "stock" })).play([session(events)]);
  expect(told(answers[3])).toBe("accepted u, t>u 1@10, cancelled a 2, cancelled s 2");
  const lines = logLines(played(rulebook, startOf(rulebook, ["ABC"]), events));
  expect(await audited([lines], { named: [rulebook] })).toMatchObject({ found: [], log: { unjudged: [] } });
});

describe("an audit", () => {
  const plan = { named: [RULEBOOK] };
  const stepsOf = (events, rulebook = RULEBOOK) => [...played(rulebook, startOf(RULEBOOK, ["ABC"]), events)];
  const logOf = (events, rulebook) => [...logLines(stepsOf(events, rulebook))];
  const faulty = (id) => plantedRulebook(FAULTS.find((fault) => fault.id === id));
  const meeting = (stp) => [
    order("t", "sell", 1, "10", { firm: "Y" }),
    order("a", "sell", 5, "10", own(stp)),
    order("b", "buy", 3, "10", own(stp)),
    order("z", "buy", 1, "9"),
  ];

  test("judges the whole of a log with prevention under a rulebook that has it", async () => {
    const lines = readFileSync(packageFile("src/audit/testing/logs/stp-cancel-newest.log"), "utf8").split("\n");
    const { found, log, clause } = await audited([lines], plan);
    expect([found, log.unjudged, clause("stp.cancel-newest").hits]).toEqual([[], [], 1]);
    const decrements = await audited([logOf(DECREMENTS.map(([event]) => event))], plan);
    expect([decrements.found, decrements.log.unjudged, decrements.clause("stp.decrement").hits]).toEqual([[], [], 2]);
  });

  test("accuses no sound engine, in a log or a trace, with the family or without", async () => {
    for (const each of plainSessions(SESSIONS)) {
      // The log's own ClOrdIDs for cancels and replaces begin with c.
      const { start, events } = withIds(each, (id) => `o${id}`);
      const steps = [...played(RULEBOOK, start, events)];
      for (const named of [[RULEBOOK], []])
        expect((await audited([logLines(steps)], { named, kind: "venue" })).found).toEqual([]);
      expect(await audited([traceLines(start, steps)])).toMatchObject({ found: [] });
    }
  });

  test.each([
    ["prevention-ends-at-the-first-fill", "cancel-newest", "stp.scope"],
    ["remainder-rests-after-prevention", "cancel-newest", "stp.cancel-newest"],
    ["cancel-oldest-stops-the-taker", "cancel-oldest", "stp.cancel-oldest"],
    ["cancel-both-spares-a-larger-maker", "cancel-both", "stp.cancel-both"],
  ])("finds %s in a log", async (id, stp, clause) => {
    expect((await audited([logOf(meeting(stp), faulty(id))], plan)).found).toContain(clause);
  });

  test("takes a maker's report that comes before the taker's acknowledgement", async () => {
    const lines = logOf(meeting("decrement").slice(1));
    const swapped = lines
      .with(3, lines[4])
      .with(4, lines[3])
      .map((line) => line.replace(/\|34=\d+/, ""));
    expect(swapped[3]).toContain("150=D");
    const { found, clause } = await audited([swapped], plan);
    expect([found, clause("stp.decrement").hits]).toEqual([[], 1]);
  });

  test("does not blame prevention for an operator's later cancel, or for firms that the log cannot tell are one", async () => {
    const events = meeting("cancel-newest").slice(0, 3);
    const late = logOf([...events, { ...cancel("a"), time: events[0].time + 60 * SECOND }]);
    const unasked = late
      .filter((line) => !line.includes("35=F"))
      .map((line) => line.replace("11=change1|41=a", "11=a"));
    expect((await audited([unasked], plan)).found).toEqual([]);
    const ports = { firmOf: (id) => `PORT${id}`, termsOf: (terms) => terms };
    const unnamed = [...logLines(stepsOf(meeting("cancel-both")), ports)].map((line) => line.replace(/\|109=\w/, ""));
    expect((await audited([unnamed], plan)).found).toEqual([]);
  });
});
