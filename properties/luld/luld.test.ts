import { describe } from "vitest";
import { given } from "../testing/given.js";

describe("with the upper band at 10.50 and an offer on each side of it", () => {
  const { holds, breaks, abstains, allows } = given(
    { rulebook: "us-equities" },
    "quote 10.40 10.70; bands lower=9.50 upper=10.50; sell a 100 10.50; sell b 100 10.51",
  );
  const takesA = "buy c 200 10.60 tif=ioc => trade a c 10.50 100";
  holds("luld.trade", "a buy stops at the band", takesA);
  breaks("luld.trade", "a buy goes on past the band", `${takesA}, trade b c 10.51 100`);
  breaks(
    "luld.trade",
    "a sale goes below the lower band",
    "quote 9.00 10.70; buy c 100 9.49; sell d 100 9.49 => trade c d 9.49 100",
  );
  abstains("luld.trade", "the bands have widened", `bands lower=9.60 upper=10.60; ${takesA}, trade b c 10.51 100`);
  breaks("book.marketable", "a buy within the band does not trade", "buy c 100 10.50 tif=ioc");
  allows(
    "a bid that a falling band has moved to trade there",
    "buy c 100 10.45; bands lower=9.42 upper=10.42; sell d 100 10.40 => trade c d 10.42 100",
  );
  allows(
    "an order past the band to be rejected, whatever its other terms",
    "buy c 200 10.45; buy d 200 10.52 tif=ioc minQty=100 => rejected d",
  );
  allows(
    "a market order to post at the band",
    "buy c 200 kind=market => silence, trade a c 10.50 100 | c 10.50, b 10.51",
  );
  allows(
    "an MDO whose discretion stops at the band",
    "buy m 100 kind=mdo; bands lower=9.42 upper=10.42; sell d 100 10.44 tif=ioc",
  );
});

describe("with an MDO to sell, and the upper band just above the midpoint", () => {
  const { allows } = given(
    { rulebook: "edga-2025+luld" },
    "bands lower=9.00 upper=9.98; quote 9.93 10.00; sell a 100 kind=mdo",
  );
  allows(
    "a buy that is held a tick inside the band to meet its discretion there",
    "buy b 100 10.02 => trade a b 9.97 100",
  );
});
