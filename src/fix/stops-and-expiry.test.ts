import { setTimeout as pause } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { dollars } from "../../oracles/market/price.js";
import { HOUR, MILLISECOND, SECOND } from "../../oracles/market/time.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { plantedRulebook } from "../../properties/faults/fault.js";
import { FAULTS } from "../../properties/faults/index.js";
import { sessionAt } from "../../properties/generators/session.js";
import { referenceEngine, referenceHello } from "../../properties/reference-engine.js";
import { audited } from "../audit/testing/audited.js";
import { logLines, played, startOf } from "../audit/testing/traces.js";
import { VENUE_TAGS } from "./tags.js";
import { readStatedTerms, writeTerms } from "./terms.js";
import { logOn, now, open, serve } from "./testing/peer.js";
import { cancel, comparable, order, replace } from "./testing/sessions.js";

const ALL = rulebookNamed("price-time+stop+aon+gtd");
const UNTIMED = rulebookNamed("price-time+stop+aon");
const SESSIONS = Number(process.env.FUZZ_RUNS ?? 30);
const TEN = 10 * HOUR;

/** Short sessions such as a stock gateway is sent. */
function plainSessions(rulebook, settings) {
  const hello = referenceHello([rulebook], settings);
  const lacking = ["book", "settings", "validation", "unique-ids", "replace-terms"];
  const features = hello.features.filter((each) => !lacking.includes(each));
  const scope = { rulebook, hello: { ...hello, features }, wanted: (id) => /stop|aon/.test(id) };
  return Array.from({ length: SESSIONS }, (_, index) => sessionAt(scope, 1, index)).filter(
    ({ events }) => events.length < 99,
  );
}

describe("the tags", () => {
  const read = (fields) =>
    readStatedTerms(
      { type: "D", fields: new Map(Object.entries(fields).map(([tag, value]) => [+tag, value])) },
      VENUE_TAGS,
    );

  test.each([
    ["2025-12-02", TEN + 5 * MILLISECOND, "20251202-15:00:00.005"],
    ["2017-09-13", TEN, "20170913-14:00:00.000"],
    ["2025-12-02", 20 * HOUR, "20251203-01:00:00.000"],
  ])("carry an expiry on %s in UTC", (date, expireTime, written) => {
    const terms = { tif: "gtd", expireTime, allOrNone: true };
    const fields = new Map(writeTerms(terms, VENUE_TAGS, date));
    expect([59, 126, 18].map((tag) => fields.get(tag))).toEqual(["6", written, "G"]);
    expect(read({ 59: "6", 126: written, 18: "G" })).toEqual(terms);
  });

  test("make a day order of one that is good till a date alone, and refuse a time that is none", () => {
    expect(read({ 59: "6", 432: "20251205" })).toEqual({});
    expect(() => read({ 59: "6", 126: "tomorrow" })).toThrow("has no UTC timestamp in tag 126");
  });
});

describe.each(["wait", "elect"])("under stopOnEntry: %s", (stopOnEntry) => {
  const settings = { stopOnEntry };

  test("a stock gateway's reports give the reference's answers", async () => {
    const sessions = plainSessions(UNTIMED, settings);
    const port = await serve([UNTIMED], { settings });
    const overFix = await (await open(port, { peer: "stock", rulebooks: [UNTIMED.id] })).play(sessions);
    const direct = await referenceEngine([UNTIMED]).play(sessions);
    const gist = ({ answers, breakdown }) => [breakdown, comparable(answers)];
    expect(overFix.map(gist)).toEqual(direct.map(gist));
  });

  test("an audit accuses no sound engine, with the families or without", async () => {
    let elected = 0;
    for (const { start, events } of plainSessions(UNTIMED, settings)) {
      const lines = [...logLines(played(UNTIMED, start, events))];
      const plan = { kind: "venue", fixSession: { settings } };
      const report = await audited([lines], { ...plan, named: [UNTIMED] });
      expect([report.found, (await audited([lines], plan)).found]).toEqual([[], []]);
      elected += report.clause("book.stop")?.hits ?? 0;
    }
    expect(elected).toBeGreaterThan(SESSIONS / 3);
  });
});

test("a stock gateway cannot be checked under a family that needs its clock set", async () => {
  await expect(open(await serve([ALL]), { peer: "stock", rulebooks: [ALL.id] })).rejects.toThrow(/test-build/);
});

test("the simulator expires an order by the time of day, and refuses one that is over or moved", async () => {
  const client = await logOn(await serve([ALL]));
  const soon = now(1);
  const buy = (names, expiry, qty = 5) => `${names}|55=XYZ|54=1|40=2|38=${qty}|44=10|59=6|126=${expiry}`;
  const requests = [buy("35=D|11=late", now(-5)), buy("35=D|11=a", soon), buy("35=G|11=b|41=a", now(60))];
  expect(await client.ask(...requests, buy("35=G|11=c|41=a", soon, 4))).toMatchObject([
    { 150: "8" },
    { 150: "0" },
    { 35: "9" },
    { 150: "5" },
  ]);
  while (!client.received.some((message) => message[150] === "4")) await pause(50);
  expect(client.received.at(-1)).toMatchObject({ 11: "c", 150: "4", 151: "0" });
  expect(now() >= soon).toBe(true);
});

describe("an audit of a plain log", () => {
  const at = (seconds, event) => ({ ...event, time: TEN + seconds * SECOND });
  const stepsOf = (events, rulebook = ALL) => [...played(rulebook, startOf(ALL, ["ABC"]), events)];
  const faulty = (id) =>
    plantedRulebook(
      FAULTS.find((fault) => fault.id === id),
      ALL,
    );
  const bid = order("a", "buy", 5, "10", { tif: "gtd", expireTime: TEN + 30 * SECOND });

  /** The venue reports the expiry at this second, with no request before it. One taker comes before, and one after. */
  function expiringAt(seconds) {
    const steps = stepsOf([
      { ...bid, expireTime: 15 * HOUR },
      at(seconds - 0.1, order("s", "sell", 1, "10")),
      at(seconds, cancel("a")),
      at(40, order("t", "sell", 1, "10")),
      at(41, order("u", "buy", 1, "10")),
    ]);
    return [...logLines(steps.with(0, { ...steps[0], event: bid }))]
      .filter((line) => !line.includes("|35=F|"))
      .map((line) => line.replace("11=change1|41=a|150=4|39=4", "11=a|150=C|39=C"));
  }

  test.each([29.5, 30, 31.5])("takes an expiry that is reported at %s seconds as due at 30", async (seconds) => {
    const { found, log, clause } = await audited([expiringAt(seconds)], { named: [ALL] });
    expect([found, log.unjudged, clause("gtd.expire").hits]).toEqual([[], [], 1]);
    expect(await audited([expiringAt(seconds)])).toMatchObject({ found: [], log: { unjudged: [] } });
  });

  test("finds an order that trades well after its time", async () => {
    expect((await audited([expiringAt(39)], { named: [ALL] })).found).toContain("gtd.expire");
  });

  test("takes an order that expires on a later day for a day order", async () => {
    const lines = expiringAt(39).map((line) => line.replace("126=20251202", "126=20251203"));
    expect(await audited([lines], { named: [ALL] })).toMatchObject({ found: [], log: { unjudged: [] } });
  });

  const stop = order("a", "buy", 2, "10.05", { stopPrice: dollars("10.02") });
  const whole = order("a", "buy", 6, "10.05", { allOrNone: true });
  test.each([
    ["replace-sets-off-a-stop", [stop, replace("a", { qty: 3 })], "book.stop"],
    ["waiting-stop-cannot-be-cancelled", [stop, cancel("a")], expect.stringMatching(/^book\.(stop|cancel)/)],
    ["all-or-none-one-share-short", [whole], "aon.whole"],
  ])("finds %s", async (id, events, clause) => {
    const all = [order("m", "sell", 5, "10"), ...events, order("z", "buy", 1, "9")];
    const plan = { named: [ALL], kind: "venue" };
    expect((await audited([logLines(stepsOf(all, faulty(id)))], plan)).found).toEqual([clause]);
    expect(await audited([logLines(stepsOf(all))], plan)).toMatchObject({ found: [], log: { unjudged: [] } });
  });
});
