import { describe, expect, test } from "vitest";
import { Reference } from "../../oracles/engine/reference.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { calibrated } from "../calibration/testing/engines.js";
import { planted } from "../faults/fault.js";
import { generateAt } from "../generators/session.js";
import { expectedFor } from "../judge/expected.js";
import { judgeSession } from "../judge/judge.js";
import { referenceHello } from "../reference-engine.js";
import { examineScript, given } from "../testing/given.js";
import { overlooks } from "./planting.js";
import { STP_VARIANTS } from "./variants.js";

const options = { rulebook: "price-time+stp", mirror: "10.00" };
const own = (stp) => `firm=X stp=${stp}`;

describe("another firm's 100 and then the firm's own 200", () => {
  const opening = (stp) => `sell t 100 10.00 firm=Y; sell a 200 10.00 ${own(stp)}; sell u 100 10.01 firm=Y`;
  const first = "trade t b 10.00 100";
  const past = "trade u b 10.01 100";
  const under = (stp) => ({
    ...given(options, opening(stp)),
    buy: (qty, reports, more = "") => `buy b ${qty} 10.01 ${own(stp)} ${more} => ${first}${reports && `, ${reports}`}`,
  });

  describe("cancel-newest", () => {
    const { holds, breaks, allows, buy } = under("cancel-newest");
    holds("stp.cancel-newest", "the remainder goes", buy(400, "cancelled b"));
    holds("stp.cancel-newest", "so does that of an IOC order", buy(400, "", "tif=ioc"));
    holds("stp.cancel-newest", "in two reports", buy(400, "cancelled b 1, cancelled b 299"));
    breaks("stp.cancel-newest", "it rests", buy(400, ""));
    breaks("stp.cancel-newest", "the maker goes too", buy(400, "cancelled b, cancelled a"));
    breaks("stp.scope", "they trade", buy(300, "trade a b 10.00 200"));
    allows("a taker that fills before it comes to its own", buy(100, ""));
  });

  describe("cancel-oldest", () => {
    const { holds, breaks, allows, buy } = under("cancel-oldest");
    holds("stp.cancel-oldest", "the taker goes on past it", buy(400, `${past}, cancelled a`));
    breaks("stp.cancel-oldest", "the maker stays", buy(400, ""));
    breaks("stp.cancel-oldest", "the taker goes too", buy(400, "cancelled a, cancelled b"));
    allows("an FOK order that does nothing", `buy b 400 10.01 tif=fok ${own("cancel-oldest")}`);
    breaks("book.fok", "an FOK order fills in part", buy(400, `${past}, cancelled a`, "tif=fok"));
  });

  describe("cancel-both", () => {
    const { holds, breaks, buy } = under("cancel-both");
    holds("stp.cancel-both", "both go", buy(150, "cancelled a, cancelled b"));
    breaks("stp.cancel-both", "the maker is only cut", buy(150, "cancelled a 50, cancelled b"));
  });

  describe("cancel-smallest", () => {
    const { holds, breaks, buy } = under("cancel-smallest");
    holds("stp.cancel-smallest", "199 are left, and go", buy(299, "cancelled b"));
    holds("stp.cancel-smallest", "200 are left, and both go", buy(300, "cancelled a, cancelled b"));
    holds("stp.cancel-smallest", "201 are left, and go on", buy(301, `${past}, cancelled a`));
    breaks("stp.cancel-smallest", "the taker counts by its whole size", buy(299, `${past}, cancelled a`));
  });

  describe("decrement", () => {
    const { holds, breaks, allows, buy } = under("decrement");
    const cut = buy(150, "cancelled a 50, cancelled b");
    holds("stp.decrement", "the maker is cut", `${cut} | a 10.00, u 10.01`);
    holds("stp.decrement", "the taker is cut", buy(450, `${past}, cancelled a, cancelled b 200`));
    breaks("stp.decrement", "the taker is not", buy(450, `${past}, cancelled a`));
    allows("the rest of the maker to trade", `${cut}; buy c 150 10.00 => trade a c 10.00 150`);
    breaks("book.quantity", "the cut shares trade", `${cut}; buy c 200 10.00 => trade a c 10.00 200`);
  });
});

describe("scope", () => {
  const { holds, breaks } = given(options, `sell a 100 10.00 ${own("cancel-newest")} stpGroup=A`);
  const trades = (terms) => `buy b 100 10.00 ${terms} => trade a b 10.00 100`;
  holds("stp.scope", "another firm trades", trades("firm=Y stp=cancel-newest"));
  holds("stp.scope", "another group trades", trades(`${own("cancel-newest")} stpGroup=B`));
  breaks("stp.scope", "an order with no group trades", trades(own("cancel-newest")));
  breaks("stp.scope", "an order with no firm is accepted", "buy b 100 9.00 stp=cancel-newest");
  breaks("book.marketable", "another firm does not", "buy b 100 10.00 tif=ioc firm=Y stp=cancel-newest");
  breaks("book.quantity", "shares go with no meeting", "buy b 100 9.00 => cancelled a 40");
});

test.each([
  ["a self-trade", "cancel-newest", "=> trade a b 10.00 100", true],
  ["a remainder that rests", "cancel-oldest", "", true],
  ["following the maker's value", "cancel-oldest", "=> cancelled a", false],
])("%s is a defect: %s", (_, makers, reports, isDefect) => {
  const script = `sell a 100 10.00 ${own(makers)}; buy b 100 10.00 ${own("cancel-newest")} ${reports}`;
  const [{ invariant = false }] = examineScript(options, script).at(-1).breaches;
  expect(invariant).toBe(isDefect);
});

describe("sessions", () => {
  const rulebook = rulebookNamed("price-time+stp");
  const sessionsFor = (features, count) => {
    const scope = { rulebook, hello: { ...referenceHello([rulebook]), ...(features && { features }) } };
    return Array.from({ length: count }, (_, index) => ({ scope, ...generateAt(scope, 1, index) }));
  };
  const asked = (features) => {
    const events = sessionsFor(features, 30).flatMap(({ session }) => session.events);
    return [...new Set(events.flatMap(({ stp, stpGroup, firm }) => [stp, stpGroup && "group", firm && "firm"]))].filter(
      Boolean,
    );
  };

  test("ask only for what the engine declares", () => {
    expect(asked(["ioc", "replace", "replace-terms", "validation"])).toEqual([]);
    expect(asked(["replace", "replace-terms", "stp-cancel-both"]).sort()).toEqual(["cancel-both", "firm"]);
  });

  test("find nothing against an engine that splits its cancellations", () => {
    const engine = planted(
      rulebook,
      STP_VARIANTS.filter(({ id }) => id === "cancels-come-in-parts"),
    );
    const failures = sessionsFor(undefined, 60).flatMap(({ scope, session, expected }) => {
      const answers = expectedFor(engine, session).map(({ answer }) => answer);
      return judgeSession(scope, session, expected, answers).failures;
    });
    expect(failures).toEqual([]);
  });
});

test("a rulebook without the family rejects its terms", () => {
  const engine = new Reference();
  engine.start({ type: "start", rulebook: "price-time", date: "2025-12-02", securities: [{ symbol: "A" }] });
  const order = { type: "order", time: 0, id: "a", symbol: "A", side: "buy", qty: 1, price: 1, firm: "X" };
  expect(engine.apply({ ...order, stp: "decrement" }).reports).toMatchObject([{ type: "rejected" }]);
});

test("calibrate suggests the values that an engine obeys, and not one that it ignores", async () => {
  const ignoring = { plant: overlooks(({ taker }) => taker.terms.stp === "cancel-both") };
  const { suggested, conclusions } = await calibrated({
    rulebooks: ["price-time"],
    features: [],
    plant: () => ({ ...planted(rulebookNamed("price-time+stp"), [ignoring]), id: "price-time" }),
  });
  expect(suggested.filter((each) => each.startsWith("stp-"))).toEqual(
    ["cancel-newest", "cancel-oldest", "cancel-smallest", "decrement", "group"].map((each) => `stp-${each}`),
  );
  expect(conclusions.find(({ subject }) => subject === "stp-decrement").remark).toContain("price-time+stp");
});

given({ rulebook: "us-equities" }).allows(
  "prevention without a firm to be refused, though the order's price is fine",
  "sell a 100 1.01; sell b 100 0.9996 stp=cancel-newest => rejected",
);

describe("two of the firm's offers at one price, of which the first has been decremented", () => {
  const terms = own("decrement");
  const { allows } = given(
    options,
    `sell a 3 9.99 ${terms}; sell b 1 9.99 ${terms}; buy c 1 9.99 ${terms} => cancelled a 1, cancelled c 1`,
  );
  allows("the second to be met first", `buy d 2 9.99 ${terms} => cancelled b 1, cancelled a 1, cancelled d 2`);
});

describe("where the taker's decrement applies to an order of its firm that asks for no prevention", () => {
  const { allows } = given(
    options,
    `sell a 100 9.99 firm=X; buy b 1 9.99 ${own("decrement")} => cancelled a 1, cancelled b 1`,
  );
  allows("the rest of that order to trade", "buy c 99 9.99 => trade a c 9.99 99");
  allows(
    "the rest of a larger taker to trade",
    `buy c 150 9.99 ${own("decrement")} => cancelled a 99, cancelled c 99; sell d 51 9.99 => trade c d 9.99 51`,
  );
});

describe("once a trade and then prevention have emptied the best offer", () => {
  const { allows } = given(
    { rulebook: "edga-2025+stp" },
    `quote 10.02 10.07; sell a 100 kind=mdo qdp=true; sell b 100 10.05; sell c 100 10.05 ${own("cancel-both")}
     buy d 200 10.06 ${own("cancel-both")} => trade b d 10.05 100, cancelled c 100, cancelled d 100`,
  );
  allows(
    "an MDO with QDP to keep its discretion, as the trade left a round lot",
    "+1ms buy e 100 10.06 => trade a e 10.06 100",
  );
});
