import { describe, expect, test } from "vitest";
import { examineScript, given } from "../testing/given.js";

const options = { rulebook: "price-time+stop", mirror: "30" };
const OPENING = "sell m 5 30.00; buy a 2 30.05 stopPrice=30.02";

describe("a buy stop at 30.02 over an offer of 30.00", () => {
  const { holds, breaks, allows } = given(options, OPENING);
  breaks("book.stop", "a trade short of it sets it off", "buy t 1 30.00 => trade m t 30.00 1, trade m a 30.00 2");
  breaks("book.stop", "it is listed while it waits", "cancel m | a 30.05");
  const reached = "cancel m; sell n 1 30.02; buy t 1 30.02 => trade n t 30.02 1";
  holds("book.stop", "a trade at its price puts it on the book", `${reached} | a 30.05`);
  breaks("book.stop", "a trade at its price leaves it waiting", `sell z 1 31; ${reached} | z 31`);
  allows(
    "a stop that the last trade had reached to arrive at once",
    ["buy t 1 30.00 => trade m t 30.00 1", "buy b 1 30.05 stopPrice=29.99 => trade m b 30.00 1"].join(";"),
  );
});

test.each([
  ["a new size sets it off", "sell n 1 30.10; replace a qty=3 => trade m a 30.00 3", true],
  ["no price at all has come near", "buy t 1 30.00 => trade m t 30.00 1, trade m a 30.00 2", true],
  ["an offer has reached it", "sell n 1 30.10; buy t 1 30.00 => trade m t 30.00 1, trade m a 30.00 2", undefined],
])("a stop that trades too soon is a defect only if no design could elect it: %s", (_, script, invariant) => {
  const [breach] = examineScript(options, `${OPENING}; ${script}`).at(-1).breaches;
  expect([breach.clause, breach.invariant]).toEqual(["book.stop", invariant]);
});

test("a limit that an elected stop had before a replace is a price that some design elects by", () => {
  const script = `buy a 1 30.02 stopPrice=30.04; sell b 1 30.07 stopPrice=30.02; sell c 1 30.05
    buy d 1 30.05 => trade c d 30.05 1; replace a price=30.09 => trade b a 30.07 1`;
  const { breaches } = examineScript(options, script).at(-1);
  expect(breaches.map(({ clause, invariant }) => [clause, invariant === true])).toEqual([["book.stop", false]]);
});
