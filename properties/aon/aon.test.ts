import { describe } from "vitest";
import { given } from "../testing/given.js";

const options = { rulebook: "price-time+aon", mirror: "30" };

describe("arriving against 2 at 30.00 and 1 at 30.01", () => {
  const { holds, breaks, allows } = given(options, "sell m 2 30.00; sell n 1 30.01");
  const both = "=> trade m a 30.00 2, trade n a 30.01 1";
  holds("aon.whole", "they add up", `buy a 3 30.01 allOrNone=true ${both}`);
  breaks("aon.whole", "they are one share short", `buy a 4 30.01 allOrNone=true ${both}`);
  allows("it to rest across the book", "buy a 4 30.01 allOrNone=true | a 30.01, m 30.00, n 30.01");
});

describe("resting for 3 at 30.00", () => {
  const { holds, breaks } = given(options, "buy a 3 30.00 allOrNone=true");
  holds("aon.resting", "a small order passes", "sell s 2 30.00");
  breaks("aon.resting", "a small order takes part", "sell s 2 30.00 => trade a s 30.00 2");
  holds("aon.resting", "a large order takes it", "sell s 3 30.00 => trade a s 30.00 3");
  breaks("aon.resting", "a large order passes", "sell s 3 29.00 tif=ioc");
});
