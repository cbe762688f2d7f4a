import { describe, expect, it } from "vitest";
import { examineScript, given } from "../testing/given.js";

const options = (security) => ({ rulebook: "edga-2016", security, features: [] });
const peg = (side) => `${side} p 100 kind=mm-peg firm=MM`;

describe("in a test group, 28% from 10.30 and 10.35 is 7.416 and 13.248", () => {
  const tier2 = options({ pilotGroup: "G1", tier: 2 });
  const { holds, breaks, allows } = given(tier2, "quote 10.30 10.35");
  holds("pilot.mm-peg-rounding", "a buy goes up", `${peg("buy")} | p 7.45`);
  holds("pilot.mm-peg-rounding", "a sell goes down", `${peg("sell")} | p 13.20`);
  breaks("pilot.mm-peg-rounding", "a buy goes down", `${peg("buy")} | p 7.40`);
  breaks("pilot.mm-peg-rounding", "a sell goes up", `${peg("sell")} | p 13.25`);
  breaks("pilot.mm-peg-rounding", "to a penny", `${peg("buy")} | p 7.42`);
  breaks(
    "pilot.mm-peg-rounding",
    "seen in a trade alone",
    `${peg("buy")}; sell s 100 7.00 iso=true => trade p s 7.40 100`,
  );
  breaks("mmpeg.price", "Tier 1's percentage", `${peg("buy")} | p 9.50`);
  allows("it to stay", `${peg("buy")} | p 7.45; quote 10.50 10.55 | p 7.45`);
  allows("it to move", `${peg("buy")} | p 7.45; quote 10.50 10.55 | p 7.60`);
  breaks("pilot.mm-peg-rounding", "as it moves", `${peg("buy")} | p 7.45; quote 10.50 10.55 | p 7.55`);

  it("gives the band, under its title", () => {
    const [breach] = examineScript(tier2, `quote 10.30 10.35; ${peg("buy")} | p 7.40`).at(-1).breaches;
    expect(breach).toMatchObject({
      title: "MM Peg buy never rounds below band",
      expected: "7.45: the band of 7.416 rounded up to 0.05",
      actual: "p is ranked at 7.40",
    });
  });
});

describe("in the control group, 8% from 10.30 is 9.476", () => {
  const { holds, breaks, allows } = given(options({ pilotGroup: "C" }));
  holds("mmpeg.price", "from the NBB", `quote 10.30 10.35; ${peg("buy")} | p 9.48`);
  holds("mmpeg.price", "from the last sale", `sale 10.30; ${peg("buy")} | p 9.48`);
  holds("mmpeg.price", "20% in the morning", `@09:44:58 quote 10.30 10.35; ${peg("buy")} | p 8.24`);
  allows("other penny rounding", `quote 10.30 10.35; ${peg("buy")} | p 9.47`);
  breaks("mmpeg.price", "a cent too far", `quote 10.30 10.35; ${peg("buy")} | p 9.46`);
  breaks("mmpeg.price", "the last sale before the NBB", `sale 11.00; quote 10.30 10.35; ${peg("buy")} | p 10.12`);
  breaks("pilot.scope", "five-cent rounding", `quote 10.30 10.35; ${peg("buy")} | p 9.50`);
});
