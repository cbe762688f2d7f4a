import { describe } from "vitest";
import { given } from "../testing/given.js";

const REGISTERED = "firm MM => breached buy, breached sell";
const OPENING = `quote 50.00 51.00; ${REGISTERED}`;
const bid = (price, qty = 100, id = "a") => `buy ${id} ${qty} ${price} firm=MM obligation=true`;
const offer = (price) => `sell z 100 ${price} firm=MM obligation=true`;
const MET = "=> met buy";

describe("Tier 1 at midday, where 8% from 50.00 is 46.00 and from 51.00 is 55.08", () => {
  const { holds, breaks, allows } = given({ rulebook: "edgx-2015" }, OPENING);
  holds("quoting.entry", "a bid at 8%", `${bid("46.00")} ${MET}`);
  holds("quoting.entry", "a cent further", bid("45.99"));
  holds("quoting.entry", "an offer at 8%", `${offer("55.08")} => met sell`);
  breaks("quoting.entry", "a bid at 8% is breached", bid("46.00"));
  breaks("quoting.entry", "a cent further is met", `${bid("45.99")} ${MET}`);
  breaks("quoting.entry", "an offer a cent further is met", `${offer("55.09")} => met sell`);
  breaks("quoting.percent-tiers", "Tier 2's percentage", `${bid("40.00")} ${MET}`);
  holds("quoting.drift", "9.5% away", `${bid("47.06")} ${MET}; quote 52.00 53.00`);
  breaks("quoting.drift", "9.5% away is breached", `${bid("47.06")} ${MET}; quote 52.00 53.00 => breached buy`);
  breaks("quoting.drift", "further is met", `${bid("47.05")} ${MET}; quote 52.00 53.00`);
  allows("a resting bid to qualify later", `${bid("45.00")}; quote 48.00 51.00 ${MET}`);
  allows("it not to", `${bid("45.00")}; quote 48.00 51.00`);
  holds("quoting.closer", "a bid above the NBB", `${bid("50.50")} ${MET}`);
  breaks("quoting.closer", "it is breached", bid("50.50"));
  holds("quoting.size", "99 shares", bid("49.00", 99));
  breaks("quoting.size", "99 shares are met", `${bid("49.00", 99)} ${MET}`);
  breaks("quoting.size", "100 are not", bid("49.00"));
  allows("odd lots to add up", `${bid("49.00", 50)}; ${bid("49.00", 50, "b")} ${MET}`);
  allows("a mixed lot not to count", bid("49.00", 150));
  breaks("quoting.two-sided", "hidden interest counts", `${bid("49.00")} hidden=true ${MET}`);
  breaks("quoting.two-sided", "unidentified interest counts", `buy a 100 49.00 firm=MM ${MET}`);
  holds("quoting.two-sided", "off after the close", "@16:00:00.000000001 clock => off buy, off sell");
  breaks("quoting.two-sided", "on after the close", "@16:00:00.000000001 clock");
  const filled = `${bid("50.00")} ${MET}; sell s 100 50.00 => trade a s 50.00 100`;
  holds("quoting.replenish", "a fill breaches it", `${filled}, breached buy`);
  allows("a moment's grace", `${filled}; +1ms clock`);
  breaks("quoting.replenish", "it stays met", `${filled}; +1001ms clock`);
  breaks(
    "quoting.replenish",
    "other interest is overlooked",
    `${bid("49.00")} ${MET}; ${bid("49.50", 100, "b")}; cancel b => breached buy`,
  );
});

describe("a Market Maker Peg that may be mispriced", () => {
  const { allows, breaks } = given({ rulebook: "edgx-2015" }, OPENING);
  const peg = (firm) => `buy p 100 kind=mm-peg firm=${firm}`;
  allows("it to be too far off", peg("MM"));
  allows("it to be close enough, past its limit", `${peg("MM")} price=40.00 ${MET}`);
  allows("it to have raised the NBB", `${bid("46.00")} ${MET}; ${peg("X")} => breached buy`);
  breaks("quoting.size", "it is an odd lot", `buy p 99 kind=mm-peg firm=MM ${MET}`);
  breaks("mmpeg.price", "a book shows it too far off", `${peg("MM")} ${MET} | p 40.00`);
  breaks(
    "quoting.drift",
    "a book shows that it left the NBB alone",
    `${bid("46.00")} ${MET}; ${peg("X")} => breached buy | a 46.00, p 46.00`,
  );
});

describe("a bid of 300 with 200 filled, replaced to 250, which leaves 50 or 250", () => {
  const partlyFilled = `${bid("50.00", 300)} ${MET}; sell s 200 50.00 => trade a s 50.00 200`;
  const { allows, breaks } = given({ rulebook: "edgx-2015" }, `${OPENING}; ${partlyFilled}`);
  const replace = "replace a qty=250";
  const fill = "sell t 50 50.00 => trade a t 50.00 50";
  allows("it to be met", `${replace}; +2000ms clock`);
  allows("it to be breached", `${replace} => breached buy`);
  allows("it to be met after 50 more", `${replace}; ${fill}; +2000ms clock`);
  allows("it to be gone after 50 more", `${replace} => breached buy; ${fill}; cancel a => rejected`);
  breaks("quoting.size", "a book shows 50, and it is met", `${replace} | a 50.00`);
  breaks(
    "quoting.size",
    "the engine has shown that it counts fills",
    `${replace} => breached buy; cancel a; ${bid("50.00", 300, "b")} ${MET}; sell t 200 50.00 => trade b t 50.00 200; replace b qty=250`,
  );
});

describe("suspensions", () => {
  const { holds, breaks, allows } = given({ rulebook: "edgx-2015" }, OPENING);
  const SUSPENDED = "=> suspended buy, suspended sell";
  const RESUMED = "=> breached buy, breached sell";
  const halt = `status state=halted ${SUSPENDED}`;
  holds("quoting.halt", "until the primary trades", `${halt}; status state=trading; sale 50.00 ${RESUMED}`);
  breaks("quoting.halt", "none in a halt", "status state=halted");
  breaks("quoting.halt", "it ends with the halt", `${halt}; status state=trading ${RESUMED}`);
  breaks("quoting.halt", "any sale ends it", `${halt}; status state=trading; sale 50.00 primary=false ${RESUMED}`);
  breaks("quoting.halt", "it never ends", `${halt}; status state=trading; sale 50.00`);
  holds("quoting.luld", "a Straddle State", `status state=straddle ${SUSPENDED}`);
  breaks("quoting.luld", "none in a Limit State", "status state=limit");
  breaks("quoting.luld", "it outlasts the state", `status state=limit ${SUSPENDED}; status state=trading`);
  holds("quoting.excused", "an outage", `excuse reason=outage active=true ${SUSPENDED}`);
  breaks("quoting.excused", "an outage counts", "excuse reason=outage active=true");
  breaks("quoting.excused", "another firm's excuse", `excuse reason=granted active=true firm=X ${SUSPENDED}`);
  allows("an exception not to be granted", "excuse reason=granted active=true");
});

describe("with no NBB", () => {
  const { holds, breaks, allows } = given({ rulebook: "edgx-2015" }, REGISTERED);
  holds("quoting.reference", "8% from the last sale", `sale 50.00; ${bid("46.00")} ${MET}`);
  breaks("quoting.reference", "10% from it is met", `sale 50.00; ${bid("45.00")} ${MET}`);
  breaks("quoting.reference", "2% from it is breached", `sale 50.00; ${bid("49.00")}`);
  breaks("quoting.reference", "the sale outranks an NBB", `sale 40.00; quote 50.00 51.00; ${bid("39.00")} ${MET}`);
  allows("any price with no sale", `${bid("1.00")} ${MET}`);
  allows("no price with no sale", bid("1.00"));
});

describe("the hours of Tier 1", () => {
  const { holds, breaks, allows } = given({ rulebook: "edgx-2015" }, `@09:40:00 ${OPENING}`);
  holds("quoting.percent-tiers", "20% before 9:45", `@09:44:59.999999999 ${bid("40.00")} ${MET}`);
  breaks("quoting.percent-tiers", "8% before 9:45", `@09:44:59.999999999 ${bid("42.00")}`);
  breaks("quoting.percent-tiers", "20% after it", `@09:45:00.000000001 ${bid("42.00")} ${MET}`);
  allows("20% at 9:45 sharp", `@09:45:00 ${bid("42.00")} ${MET}`);
  allows("the clock to disqualify", `${bid("42.00")} ${MET}; @09:46:00 clock => breached buy`);
  allows("the clock alone not to", `${bid("42.00")} ${MET}; @09:46:00 clock`);
  breaks("quoting.percent-tiers", "8% after 15:35", `@15:35:00.000000001 ${bid("42.00")}`);
});

describe("Tier 2", () => {
  const tier2 = (previousClose) => given({ rulebook: "edgx-2015", security: { tier: 2, previousClose } }, REGISTERED);
  tier2(1_000_000).holds("quoting.percent-tiers", "28% at a dollar", `quote 1.00 1.01; ${bid("0.7199")}`);
  tier2(900_000).holds("quoting.percent-tiers", "30% below it", `quote 0.90 0.91; ${bid("0.63")} ${MET}`);
  tier2(900_000).allows("the previous close to set the price", `quote 1.00 1.01; ${bid("0.70")} ${MET}`);
});

describe("NSX", () => {
  const nsx = (pauseTrigger) => given({ rulebook: "nsx-2010", security: { pauseTrigger } }, OPENING);
  nsx("10").holds("quoting.percent-trigger", "the trigger less 2", `${bid("46.00")} ${MET}`);
  nsx("10").breaks("quoting.percent-trigger", "20% at midday", `${bid("42.00")} ${MET}`);
  nsx("10").allows("20% late in the day", `@15:40:00 ${bid("40.00")} ${MET}`);
  nsx(undefined).breaks("quoting.percent-trigger", "less than 30% with no trigger", bid("36.00"));
});

describe("a round lot of 40", () => {
  const { holds, breaks, allows } = given({ rulebook: "edga-2025", security: { roundLot: 40 } }, OPENING);
  holds("lot.size", "40 shares meet the duty", `${bid("49.00", 40)} ${MET}`);
  breaks("lot.size", "they do not", bid("49.00", 40));
  allows("40 inside the away quote to be failed, as that may be for the price", bid("50.50", 40));
  breaks(
    "quoting.entry",
    "other percentages, which are not filed here",
    `${bid("49.00", 39)}; ${bid("45.50", 40, "b")} ${MET}`,
  );
});
