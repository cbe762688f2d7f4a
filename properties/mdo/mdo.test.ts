import { describe, expect, it } from "vitest";
import { examineScript, given } from "../testing/given.js";

const options = { rulebook: "edga-2025", mirror: "20.05" };
const QUOTE = "quote 20.00 20.10";
const sells = (price, when = "") => `${when} sell s 100 ${price} tif=ioc`;
const fills = (price, when = "") => `${sells(price, when)} => trade m s ${price} 100`;

describe("an MDO's ranked price", () => {
  const { holds, breaks, allows, abstains } = given(options, QUOTE);
  holds("mdo.peg", "the NBB plus its offset", "buy m 100 kind=mdo offset=-0.02 | m 19.98");
  breaks("mdo.peg", "the offset is dropped", "buy m 100 kind=mdo offset=-0.02 | m 20.00");
  breaks("mdo.peg", "it does not follow", "buy m 100 kind=mdo | m 20.00; quote 20.01 20.10 | m 20.00");
  breaks("mdo.peg", "a trade gives it away", "buy m 100 kind=mdo; sell s 100 19.90 iso=true => trade m s 19.99 100");
  allows(
    "a trade at an away quote that is off the tick, rounded",
    "quote 20.00005 20.10; buy m 100 kind=mdo qdp=true; sell s 100 19.98 => trade m s 20.01 100",
  );
  allows("an offset held at the midpoint", "buy m 100 kind=mdo hidden=true offset=0.08 | m 20.05 hidden");
  allows("an offset past the midpoint", "buy m 100 kind=mdo hidden=true offset=0.08 | m 20.08 hidden");
  abstains("mdo.peg", "in a crossed market", "buy m 100 kind=mdo | m 20.00; quote 20.12 20.10 | m 20.00");
  holds("mdo.limit", "a limit below the peg", "buy m 100 19.95 kind=mdo | m 19.95");
  breaks("mdo.limit", "the limit is passed", "buy m 100 19.95 kind=mdo | m 20.00");
  holds("mdo.not-nbbo", "it falls with the NBB", "buy m 100 kind=mdo | m 20.00; quote 19.95 20.10 | m 19.95");
  breaks("mdo.not-nbbo", "it holds itself up", "buy m 100 kind=mdo | m 20.00; quote 19.95 20.10 | m 20.00");
  allows(
    "an NBBO that a displayed primary peg holds up",
    "buy p 100 kind=primary-peg | p 20.00; quote 19.95 20.10 | p 20.00; buy m 100 kind=mdo | p 20.00, m 20.00",
  );
  allows("odd lots that add up", "buy a 60 20.03; buy b 60 20.02; buy m 100 kind=mdo | a 20.03, b 20.02, m 20.02");
  allows("odd lots that do not", "buy a 60 20.02; buy b 60 20.02; buy m 100 kind=mdo | a 20.02, b 20.02, m 20.00");
  holds("lot.protected", "a round lot sets the NBB", "buy a 100 20.02; buy m 100 kind=mdo | a 20.02, m 20.02");
  breaks("lot.protected", "it is overlooked", "buy a 100 20.02; buy m 100 kind=mdo | a 20.02, m 20.00");
  holds("qdp.defaults", "hidden and a tick back", "buy m 100 kind=mdo qdp=true | m 19.99 hidden");
  breaks("qdp.defaults", "displayed", "buy m 100 kind=mdo qdp=true | m 19.99");
  breaks("qdp.defaults", "no offset", "buy m 100 kind=mdo qdp=true | m 20.00 hidden");
  breaks(
    "qdp.defaults",
    "the order's own offset is overruled",
    "buy m 100 kind=mdo qdp=true offset=0 | m 19.99 hidden",
  );
  allows("one override to drop both defaults", "buy m 100 kind=mdo qdp=true hidden=false | m 20.00");
  holds("mdo.modifiers", "a refusal", "buy m 100 kind=mdo postOnly=true => rejected");
  abstains("mdo.modifiers", "a modifier that is taken", "buy m 100 kind=mdo iso=true | m 20.00");
  breaks("mdo.modifiers", "discretion past the midpoint", `buy m 100 kind=mdo discretion=0.08; ${fills("20.07")}`);
});

describe("an MDO's discretion", () => {
  const { holds, breaks, allows } = given(options, `${QUOTE}; buy m 300 kind=mdo`);
  holds("mdo.discretion", "at the midpoint", fills("20.05"));
  holds("mdo.discretion", "not a tick past it", sells("20.06"));
  breaks("mdo.discretion", "a tick past it", fills("20.06"));
  breaks("mdo.discretion", "short of the midpoint", sells("20.05"));
  allows("a sell that is rejected", `${sells("20.05")} => rejected`);
  allows("a day order that is cancelled", "sell s 100 20.05 => cancelled s");
  holds("mdo.limit", "the limit stops it", `replace m price=20.02; ${sells("20.03")}`);
  breaks("mdo.limit", "it trades past the limit", `replace m price=20.02; ${fills("20.03")}`);
  breaks("mdo.limit", "it stops short of the limit", `replace m price=20.02; ${sells("20.02")}`);
  holds("mdo.sub-penny", "the midpoint", "quote 20.00 20.05; sell s 100 kind=midpoint-peg => trade m s 20.025 100");
  breaks("mdo.sub-penny", "another half cent", "sell s 100 20.02 => trade m s 20.025 100");
});

describe("a QDP period", () => {
  const opening = `${QUOTE}; buy b 100 20.00; buy m 300 kind=mdo qdp=true; sell hit 100 20.00 => trade b hit 20.00 100`;
  const { holds, breaks, allows, abstains } = given(options, opening);
  holds("qdp.trigger", "discretion is withheld", sells("20.03", "+0ms"));
  breaks("qdp.trigger", "it never began", fills("20.03", "+0ms"));
  holds("qdp.duration", "on at 1 ns short of 2 ms", sells("20.03", "+1.999999ms"));
  breaks("qdp.duration", "off at 1 ms", fills("20.03", "+1ms"));
  breaks("qdp.duration", "off at 1 ns short of 2 ms", fills("20.03", "+1.999999ms"));
  allows("it to be on at exactly 2 ms", sells("20.03", "+2ms"));
  allows("it to be off at exactly 2 ms", fills("20.03", "+2ms"));
  holds("qdp.duration", "off at 1 ns past 2 ms", fills("20.03", "+2.000001ms"));
  breaks("qdp.duration", "on at 1 ns past 2 ms", sells("20.03", "+2.000001ms"));
  holds("qdp.ranked-only", "a trade at the ranked price", "+0ms sell s 100 19.99 iso=true => trade m s 19.99 100");
  breaks(
    "qdp.ranked-only",
    "no trade at it",
    "+0ms cancel m; +0ms buy n 100 kind=mdo qdp=true offset=0; +0ms sell s 100 20.00 tif=ioc",
  );
  breaks("qdp.ranked-only", "an MDO without QDP is held back", `+0ms buy n 100 kind=mdo; ${sells("20.03", "+0ms")}`);
  breaks(
    "qdp.ranked-only",
    "an arriving MDO uses discretion",
    "+0ms sell s 100 20.03 hidden=true; +0ms buy n 100 kind=mdo qdp=true => trade s n 20.03 100",
  );
  const restart = "+0ms buy c 100 20.00; +1.5ms sell again 100 20.00 => trade c again 20.00 100";
  breaks("qdp.trigger", "no restart", `${restart}; ${fills("20.03", "+0.9ms")}`);
  const cancel = "+0ms buy c 100 20.00; +1.5ms cancel c";
  holds("qdp.cancel", "a cancel restarts it", `${cancel}; ${sells("20.03", "+1.5ms")}`);
  breaks("qdp.cancel", "it does not", `${cancel}; ${fills("20.03", "+1.5ms")}`);
  abstains("qdp.cancel", "a cancel that starts one", `buy c 100 20.00; cancel c; ${sells("20.03", "+1ms")}`);
  given({ ...options, settings: { qdpCancel: "none" } }, opening).abstains(
    "qdp.cancel",
    "a declared departure",
    `${cancel}; ${fills("20.03", "+1.5ms")}`,
  );

  it("says until when, under its title", () => {
    const { breaches } = examineScript({ rulebook: "edga-2025" }, `${opening}; ${fills("20.03", "+1ms")}`).at(-1);
    expect(breaches).toEqual([
      {
        clause: "qdp.duration",
        title: "QDP blocks discretion for 2 ms",
        deed: "let an MDO with QDP use discretion 1 ms after a trade started the 2 ms QDP period",
        expected: "m trades at 19.99 or less until 10:00:04.002, as b was hit at 10:00:04.000",
        actual: "s takes 100 from m at 20.03",
        side: "buy",
      },
    ]);
  });
});

describe("what starts a QDP period", () => {
  const { breaks, allows } = given(options, `${QUOTE}; buy m 300 kind=mdo qdp=true`);
  const hit = (qty) => `sell hit ${qty} 20.00 => trade b hit 20.00 ${qty}`;
  breaks("qdp.trigger", "99 shares left is not enough", `buy b 200 20.00; ${hit(101)}; ${fills("20.03", "+0ms")}`);
  breaks("qdp.trigger", "a round lot left starts one", `buy b 200 20.00; ${hit(100)}; ${sells("20.03", "+0ms")}`);
  breaks(
    "qdp.trigger",
    "a hidden bid starts one",
    `buy b 100 20.00 hidden=true; ${hit(100)}; ${sells("20.03", "+0ms")}`,
  );
  for (const [outcome, probe] of [
    ["start one", sells],
    ["start none", fills],
  ]) {
    allows(`an odd lot to ${outcome}`, `buy b 50 20.00; ${hit(50)}; ${probe("20.03", "+0ms")}`);
    allows(`a reserve to ${outcome}`, `buy b 300 20.00 maxFloor=100; ${hit(100)}; ${probe("20.03", "+0ms")}`);
    allows(
      `a bid below the NBB to ${outcome}`,
      `cancel m; buy b 100 19.98; sell hit 100 19.98 iso=true => trade b hit 19.98 100; +0ms buy m2 100 kind=mdo qdp=true; ${probe("20.03", "+0ms").replace("trade m", "trade m2")}`,
    );
  }
});

describe("a round lot of 40", () => {
  const { holds, breaks, allows } = given({ ...options, security: { roundLot: 40 } }, QUOTE);
  holds("lot.size", "it sets the NBB", "buy a 40 20.02; buy p 40 kind=midpoint-peg | p 20.06 hidden, a 20.02");
  const overlooks40 = "buy a 40 20.04; buy p 40 kind=midpoint-peg | p 20.05 hidden, a 20.04";
  const follows100 = "buy b 100 20.02; buy q 40 kind=midpoint-peg | q 20.06 hidden, b 20.02; cancel q; cancel b";
  breaks("lot.size", "it does not, though 100 shares do", `${follows100}; ${overlooks40}`);
  allows("pegs that may follow the away quote alone", overlooks40);
  allows("a midpoint of 20.055 to be rounded", "buy a 40 20.01; buy p 40 kind=midpoint-peg | p 20.05 hidden, a 20.01");
  const leaves40 = "buy m 300 kind=mdo qdp=true; buy b 80 20.00; sell hit 40 20.00 => trade b hit 20.00 40";
  holds("lot.size", "40 left starts no period", `${leaves40}; ${fills("20.03", "+1ms")}`);
  breaks("lot.size", "40 left starts one", `${leaves40}; ${sells("20.03", "+1ms")}`);
});

describe("with an MDO to sell at the away offer", () => {
  const { allows } = given({ rulebook: "edga-2025" }, "quote 10.00 12.02; sell a 100 kind=mdo");
  allows("a bid that slides a tick to meet its discretion there", "buy b 1 12.02 postOnly=true => trade a b 12.01 1");
  allows("a bid off the step to be rounded first", "buy b 1 11.501 => trade a b 11.50 1");
});
