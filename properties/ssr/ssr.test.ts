import { describe } from "vitest";
import { given } from "../testing/given.js";

const SHORT = "side=sell-short";

describe("with the test on and the NBB at 10.00", () => {
  const { holds, breaks, abstains, allows } = given(
    { rulebook: "edga-2025+ssr" },
    "quote 10.00 10.10; ssr active=true; buy a 100 10.00",
  );
  const hits = (mark) => `sell s 100 10.00 side=${mark} tif=ioc => trade a s 10.00 100`;
  breaks("ssr.execute", "a short sale hits the NBB", hits("sell-short"));
  holds(
    "ssr.execute",
    "it takes a hidden bid above",
    `buy h 100 10.01 hidden=true; sell s 200 10.00 ${SHORT} tif=ioc => trade h s 10.01 100`,
  );
  abstains("ssr.execute", "the test has ended", `ssr active=false; ${hits("sell-short")}`);
  abstains("ssr.execute", "the market is crossed", `quote 10.00 9.99; ${hits("sell-short")}`);

  holds("ssr.exempt", "a short exempt sale hits the NBB", hits("sell-short-exempt"));
  breaks("ssr.exempt", "a short exempt sale is held back", "sell s 100 10.00 side=sell-short-exempt tif=ioc");
  allows("a short sale that leaves the NBB alone", `sell s 100 10.00 ${SHORT} tif=ioc`);

  holds("ssr.display", "it is shown a tick above", `sell s 100 9.95 ${SHORT} | a 10.00, s 10.01`);
  breaks("ssr.display", "an ISO is shown at the NBB", `cancel a; sell s 100 10.00 ${SHORT} iso=true | s 10.00`);
});

describe("once the NBB has risen to a short sale", () => {
  const risen = (terms, rows = "") =>
    given(
      { rulebook: "edga-2025+ssr" },
      `quote 10.00 10.10; ssr active=true; sell s 300 10.02 ${SHORT} ${terms} ${rows}; quote 10.02 10.10 ${rows}`,
    );
  const lifts = (qty) => `buy b ${qty} 10.02 => trade s b 10.02 ${qty}`;
  risen("").allows("its displayed shares to trade", lifts(300));
  risen("hidden=true").breaks("ssr.execute", "its hidden shares trade", lifts(100));
  risen("maxFloor=100").allows("the displayed part of a reserve order to trade", lifts(100));
  risen("maxFloor=100").breaks("ssr.execute", "its reserve trades", lifts(101));
  const watched = risen("maxFloor=100", "| s 10.02 shows=100");
  watched.allows("a refill above the NBB", `${lifts(100)} | s 10.03 shows=100`);
  watched.breaks("ssr.display", "it refills at the NBB", `${lifts(100)} | s 10.02 shows=100`);
});

describe("once a short market order has been left uncancelled", () => {
  const { allows } = given(
    { rulebook: "edga-2025+ssr" },
    `ssr active=true; quote 10.00 12.03; sell a 100 kind=mdo; sell b 100 kind=market ${SHORT} => silence`,
  );
  allows(
    "an MDO to follow it down to a tick above the NBB",
    "buy c 200 12.03 => trade b c 10.01 100, trade a c 10.01 100",
  );
});

describe("once a short stop order with no limit has been elected and left uncancelled", () => {
  const { allows } = given(
    { rulebook: "edga-2025+ssr" },
    `quote 10.02 10.07; sell a 100 kind=mdo; sell b 100 kind=market stopPrice=10.06 ${SHORT} => silence; ssr active=true; sale 10.06`,
  );
  allows("an MDO to follow it down", "buy c 200 10.07 => trade b c 10.03 100, trade a c 10.03 100");
});

describe("once a short market order has posted below $1.00, with the away offer above", () => {
  const { allows } = given(
    { rulebook: "edga-2025+ssr" },
    `ssr active=true; quote 0.9997 1.02; sell a 100 kind=market ${SHORT} => silence | a 0.9998`,
  );
  allows(
    "QDP to rank an MDO a hundredth of a cent behind it",
    "sell b 100 kind=mdo qdp=true | a 0.9998, b 0.9999 hidden",
  );
});
