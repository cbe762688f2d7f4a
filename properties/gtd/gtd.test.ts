import { expect, test } from "vitest";
import { dollars } from "../../oracles/market/price.js";
import { HOUR, SECOND } from "../../oracles/market/time.js";
import { examinerFor } from "../testing/examine.js";

const EXPIRY = 11 * HOUR;
const order = (id, side, time, terms) => ({
  type: "order",
  time,
  id,
  symbol: "A",
  side,
  qty: 5,
  price: dollars("10"),
  ...terms,
});
const accepted = (id) => ({ type: "accepted", id });
const EXPIRES = { type: "cancelled", id: "a", qty: 5 };
const taking = (maker) => ({ type: "trade", maker, taker: "s", price: dollars("10"), qty: 5 });

/** What is made of an answer, after a bid that expires at 11:00 and a day bid behind it. */
function examined(event, reports) {
  const examiner = examinerFor({
    type: "start",
    rulebook: "price-time+gtd",
    date: "2025-12-02",
    securities: [{ symbol: "A" }],
  });
  examiner.examine(order("a", "buy", 10 * HOUR, { tif: "gtd", expireTime: EXPIRY }), { reports: [accepted("a")] });
  examiner.examine(order("b", "buy", 10 * HOUR), { reports: [accepted("b")] });
  const { held, breaches } = examiner.examine(event, { reports });
  const [breach] = breaches;
  if (breach) return `${breach.clause} ${breach.invariant ? "defect" : "broken"}`;
  return held.includes("gtd.expire") ? "held" : "silent";
}

test.each([
  ["it is cancelled on time", 1, [EXPIRES], "held"],
  ["it is not", 1, [], "gtd.expire broken"],
  ["the very instant may fall on either side", 0, [], "silent"],
  ["it is cancelled early", -1, [EXPIRES], "gtd.expire broken"],
])("at a clock event: %s", (_, after, reports, verdict) => {
  expect(examined({ type: "clock", time: EXPIRY + after }, reports)).toBe(verdict);
});

test.each([
  ["the taker goes to the order behind it", 1, [EXPIRES, taking("b")], "held"],
  ["it trades within a second of its time", SECOND, [taking("a")], "gtd.expire broken"],
  ["it trades later than that", SECOND + 1, [taking("a")], "gtd.expire defect"],
])("at an order: %s", (_, after, reports, verdict) => {
  expect(examined(order("s", "sell", EXPIRY + after), [accepted("s"), ...reports])).toBe(verdict);
});

test("an order that is rejected with an expiry time is not taken as rejected for its price", () => {
  const examiner = examinerFor({
    type: "start",
    rulebook: "edga-2025+gtd",
    date: "2025-12-02",
    securities: [{ symbol: "A" }],
  });
  examiner.examine(order("a", "sell", EXPIRY, { price: dollars("1.01") }), { reports: [accepted("a")] });
  const refused = (id, terms) =>
    examiner.examine(order(id, "sell", EXPIRY, { price: dollars("0.9999"), ...terms }), {
      reports: [{ type: "rejected", id }],
    });
  expect(refused("b", { tif: "gtd", expireTime: EXPIRY }).breaches).toEqual([]);
  expect(refused("c").breaches).toMatchObject([{ clause: "nms.tick" }]);
});

test("a replace may find its order expired a moment early, but not long before", () => {
  const at = (time) => examined({ type: "replace", time, id: "a", qty: 1 }, [EXPIRES, { type: "rejected", id: "a" }]);
  expect([at(EXPIRY - 1), at(EXPIRY - SECOND)]).toEqual(["silent", "book.replace defect"]);
});

test("a replace that finds a waiting stop expired is not taken as a refusal of the change", () => {
  const securities = [{ symbol: "A" }];
  const examiner = examinerFor({ type: "start", rulebook: "us-equities", date: "2025-12-02", securities });
  const stop = order("a", "sell", EXPIRY - SECOND, { stopPrice: dollars("10.02"), tif: "gtd", expireTime: EXPIRY });
  examiner.examine(stop, { reports: [accepted("a")], book: [] });
  const request = { type: "replace", time: EXPIRY + SECOND, id: "a", stopPrice: dollars("9.96") };
  const reports = [
    { type: "cancelled", id: "a", qty: stop.qty },
    { type: "rejected", id: "a" },
  ];
  expect(examiner.examine(request, { reports }).breaches).toEqual([]);
});
