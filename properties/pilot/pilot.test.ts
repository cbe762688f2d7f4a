import { describe, expect, it } from "vitest";
import { examineScript, given } from "../testing/given.js";

const group = (pilotGroup, opening = "quote 10.00 10.15", more = {}) =>
  given({ rulebook: "edga-2016", security: { pilotGroup }, mirror: "10.00", ...more }, opening);

describe("Test Group One", () => {
  const { holds, breaks, allows, abstains } = group("G1");
  holds("pilot.quote-increment", "a penny is refused", "buy a 100 10.03 => rejected");
  breaks("pilot.quote-increment", "it is accepted", "buy a 100 10.03 hidden=true");
  breaks("pilot.quote-increment", "it is accepted and cancelled", "buy a 100 10.03 => cancelled a");
  breaks("pilot.quote-increment", "by a replace", "buy a 100 10.05; replace a price=10.03");
  breaks("pilot.quote-increment", "sliding by a penny", "buy a 100 10.15 | a 10.15 10.14");
  allows("an order priced at the midpoint", "buy a 100 10.075 hidden=true | a 10.075 hidden");
  holds("pilot.retail", "a finer step", "buy a 100 10.021 retailProgram=true | a 10.021 hidden");
  abstains("pilot.retail", "the permission is declined", "buy a 100 10.021 retailProgram=true => rejected");
  holds(
    "pilot.g1-trading",
    "half a cent inside a lock",
    "buy h 100 10.10 hidden=true; sell p 100 10.10 postOnly=true; sell s 100 10.05 => trade h s 10.095 100",
  );
  holds("pilot.discretion", "refused", "buy a 100 10.00 discretion=0.05 => rejected");
  breaks("pilot.discretion", "accepted", "buy a 100 10.00 discretion=0.05");
  allows("an MDO", "buy m 100 kind=mdo | m 10.00");
  holds("pilot.market-peg-g3", "a market peg is taken", "buy p 100 kind=market-peg");
  const ownQuote = "buy a 100 10.00; sell b 100 10.15";
  breaks("pilot.market-peg-g3", "it is refused", `${ownQuote}; buy p 100 kind=market-peg => rejected`);
  allows("a refusal for want of the venue's own offer", "buy a 100 10.00; buy p 100 kind=market-peg => rejected");
  allows(
    "a refusal that may have its own reason",
    "buy a 100 10.00; sell b 100 10.15; buy p 5000 kind=market-peg => rejected",
  );
  holds("pilot.midpoint-entry", "a penny limit is refused", "buy p 100 10.12 kind=midpoint-peg => cancelled p");
  breaks("pilot.midpoint-entry", "it is kept", "buy p 100 10.12 kind=midpoint-peg");
  breaks(
    "pilot.midpoint-entry",
    "the alternate peg",
    "buy p 100 kind=midpoint-peg midpoint=alternate | p 10.05 hidden",
  );
  allows("the alternate peg to be ignored", "buy p 100 kind=midpoint-peg midpoint=alternate | p 10.075 hidden");
});

describe("a midpoint peg, with the midpoint at 10.075", () => {
  const { holds, breaks } = group("G2", "quote 10.00 10.15; buy p 100 kind=midpoint-peg");
  holds("pilot.midpoint-price", "a trade there", "sell s 100 10.05 => trade p s 10.075 100");
  breaks("pilot.midpoint-price", "a trade at a penny", "sell s 100 10.05 => trade p s 10.07 100");
  breaks("pilot.midpoint-price", "no trade", "sell s 100 10.05 tif=ioc");
  breaks("pilot.midpoint-price", "it is rounded", "clock | p 10.05 hidden");
});

describe("a midpoint peg that an odd lot locks at 10.10", () => {
  const { allows } = group("G1", "quote 10.00 10.20; buy p 100 kind=midpoint-peg; sell o 1 10.10 postOnly=true");
  allows("an offer to slide to 10.05, and trade at the new midpoint", "sell s 100 9.90 => trade p s 10.025 100");
});

describe("a market peg locked by Post Only", () => {
  const peg = "buy p 100 kind=market-peg offset=-0.05";
  const { holds, breaks, allows } = group("G2");
  holds("pilot.market-peg-swap", "it takes", `${peg}; sell o 100 10.10 postOnly=true => trade o p 10.10 100`);
  breaks("pilot.market-peg-swap", "it does not", `${peg}; sell o 100 10.10 postOnly=true`);
  allows("Post Only to take", `${peg}; sell o 100 10.10 postOnly=true => trade p o 10.10 100`);
  const ahead = `buy a 100 10.10; ${peg}; sell o 100 10.10 postOnly=true`;
  holds("pilot.market-peg-swap", "another order is ahead", `${ahead} => cancelled o`);
  breaks("pilot.market-peg-swap", "it takes from behind", `${ahead} => trade o p 10.10 100`);
  allows(
    "it to be ahead of a later displayed order",
    `${peg}; buy a 100 10.10; sell o 100 10.10 postOnly=true => trade o p 10.10 100`,
  );
});

describe("a market buy, with the NBO at 20.00", () => {
  const offer = (price) => `sell a 100 ${price} retailProgram=true; buy m 100 kind=market retailProgram=true`;
  const { holds, breaks } = group("G1", "quote 19.90 22.00; sell n 100 20.00", { mirror: undefined });
  holds("pilot.collar", "21.049 rounds to 5%", `${offer("21.049")} => trade a m 21.049 100`);
  breaks("pilot.collar", "it is not rounded", offer("21.049"));
  breaks("pilot.collar", "21.051 rounds to more", `${offer("21.051")} => trade a m 21.051 100`);

  const own = "retailProgram=true firm=X stp=cancel-both";
  group("G1", "quote 19.90 22.00; sell n 100 20.00", { rulebook: "edga-2016+stp", mirror: undefined }).allows(
    "self-trade prevention to cancel it before that price",
    `sell b 100 21.00 ${own}; sell a 100 21.049 retailProgram=true; buy m 100 kind=market ${own} => cancelled b, cancelled m`,
  );
});

describe("Test Group Three", () => {
  const { holds, breaks, allows } = group("G3");
  holds("pilot.market-peg-g3", "refused", "buy p 100 kind=market-peg => rejected");
  breaks("pilot.market-peg-g3", "accepted and cancelled", "buy p 100 kind=market-peg => cancelled p");
  holds("pilot.supplemental-g3", "refused", "buy p 100 kind=supplemental-peg => rejected");
  breaks("pilot.supplemental-g3", "accepted", "buy p 100 kind=supplemental-peg");
  holds("pilot.hidden-midpoint", "moved to it", "buy h 100 10.10 hidden=true | h 10.075 hidden");
  breaks("pilot.hidden-midpoint", "left above it", "buy h 100 10.10 hidden=true | h 10.10 hidden");
  breaks(
    "pilot.hidden-midpoint",
    "seen in a trade",
    "buy h 100 10.10 hidden=true; sell s 100 10.05 => trade h s 10.10 100",
  );
  allows("it not to follow", "buy h 100 10.10 hidden=true | h 10.075 hidden; quote 10.05 10.15 | h 10.075 hidden");
  holds("pilot.slide", "the midpoint once it shows", "buy a 100 10.20 | a 10.125 10.10");
  holds("pilot.slide", "seen in a trade", "buy a 100 10.20; sell s 100 10.10 => trade a s 10.125 100");
  allows("the midpoint before it shows", "buy a 100 10.20 | a 10.075 10.10");
  breaks("pilot.slide", "ranked at the NBO", "buy a 100 10.20 | a 10.15 10.10");
  breaks("pilot.slide", "ranked where it shows", "buy a 100 10.20 | a 10.10 10.10");
  breaks("pilot.slide", "shown a penny back", "buy a 100 10.20 | a 10.125 10.14");
  breaks("pilot.slide", "a penny back, seen in a trade", "buy a 100 10.15; sell s 100 10.10 => trade a s 10.145 100");
  allows("an away bid off the step to move the midpoint", "quote 10.12 10.15; buy a 100 10.15 | a 10.135 10.10");

  const ranked = "a is displayed at 10.10 and ranked at 10.125, the midpoint of 10.10 and 10.15";
  it.each([
    ["| a 10.145 10.14", "a is displayed at 10.10, one tick from 10.15", "it is displayed at 10.14"],
    ["| a 10.15 10.10", ranked, "a is ranked at 10.15"],
    ["; sell s 100 10.10 => trade a s 10.145 100", ranked, "a trades with s at 10.145"],
    ["; sell s 100 10.10 => trade a s 10.15 100", ranked, "a trades with s at 10.15"],
  ])("gives the rule's figures for a bid slid from 10.15 %s", (rest, expected, actual) => {
    const options = { rulebook: "edga-2016", security: { pilotGroup: "G3" } };
    const { breaches } = examineScript(options, `quote 10.00 10.15; buy a 100 10.15 ${rest}`).at(-1);
    expect(breaches).toMatchObject([{ clause: "pilot.slide", expected, actual }]);
  });
});

describe("a slid bid with a hidden offer at its locking price", () => {
  const slid = (slide) => `buy a 100 10.05 slide=${slide}; sell h 100 10.05 hidden=true`;
  const { holds, breaks, allows } = group("G3", "quote 10.00 10.05");
  holds("pilot.slide-cancel", "cancelled", `${slid("once")}; quote 10.00 10.10 => cancelled a`);
  breaks("pilot.slide-cancel", "it trades", `${slid("once")}; quote 10.00 10.10 => trade h a 10.05 100`);
  allows("one that slides again to trade", `${slid("multiple")}; quote 10.00 10.10 => trade h a 10.05 100`);
});

describe.each([
  ["the control group", "C", "2017-03-15"],
  ["before the pilot", "G1", "2016-09-29"],
  ["after it", "G3", "2018-10-03"],
])("%s", (_, pilotGroup, date) => {
  const { holds, breaks, allows } = group(pilotGroup, undefined, { date });
  holds("pilot.scope", "a penny is taken", "buy a 100 10.03");
  breaks("pilot.scope", "it is refused", "buy a 100 10.05; buy b 100 10.03 => rejected");
  allows("a refusal where pennies have been taken", "buy a 100 10.04; buy b 100 10.03 => rejected");
  if (pilotGroup === "C") breaks("pilot.discretion", "accepted", "buy a 100 10.00 discretion=0.05");
  else holds("pilot.scope", "discretion is taken", "buy a 100 10.00 discretion=0.05");
});

describe.each(["2016-09-30", "2016-10-03", "2018-09-28", "2018-10-02"])("on %s, at an end of the pilot", (date) => {
  const { allows } = group("G1", undefined, { date });
  allows("a penny to be taken", "buy a 100 10.03");
  allows("it to be refused", "buy a 100 10.05; buy b 100 10.03 => rejected");
});

describe.each(["2016-10-04", "2018-09-27"])("on %s, within the pilot", (date) => {
  group("G1", undefined, { date }).breaks("pilot.quote-increment", "a penny is taken", "buy a 100 10.03");
});
