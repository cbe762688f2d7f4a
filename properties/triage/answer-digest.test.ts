import { expect, test } from "vitest";
import { addAnswers, addSession, noAnswers } from "./answer-digest.js";

const row = (id, symbol) => ({ id, symbol, side: "buy", qty: 100, price: 10, displayPrice: 10, displayQty: 100 });
const REPORTS = [
  { type: "trade", maker: "a", taker: "b", price: 10, qty: 100 },
  { type: "cancelled", id: "b", qty: 50 },
  { type: "rejected", id: "z", reason: "late" },
  { type: "obligation", firm: "F", symbol: "A", side: "buy", status: "met" },
];
const ANSWER = {
  reports: REPORTS,
  book: [row("a", "A"), row("c", "A"), row("d", "B")],
  depth: [{ symbol: "A", side: "buy", price: 10, qty: 200 }],
};

function sumsOf(answer, index = 0) {
  const sums = noAnswers();
  addSession(sums, index, { answers: [answer] });
  return sums;
}

test("a change to any one value of an answer changes the digest", () => {
  const changed = (value) => (typeof value === "number" ? value + 1 : value === "buy" ? "sell" : `${value}x`);
  for (const [part, items] of Object.entries(ANSWER)) {
    for (const [at, item] of items.entries()) {
      for (const [field, value] of Object.entries(item)) {
        const other = { ...ANSWER, [part]: items.with(at, { ...item, [field]: changed(value) }) };
        expect(sumsOf(other), `${part} ${at} ${field}`).not.toEqual(sumsOf(ANSWER));
      }
    }
  }
});

test("a place in a queue counts, and the order of queues and of reports does not", () => {
  const [a, c, d] = ANSWER.book;
  expect(sumsOf({ ...ANSWER, book: [c, a, d] })).not.toEqual(sumsOf(ANSWER));
  expect(sumsOf({ ...ANSWER, reports: REPORTS.toReversed(), book: [d, a, c] })).toEqual(sumsOf(ANSWER));
});

test("sessions add up in any order, but cannot swap their answers", () => {
  const total = (...parts) => {
    const sums = noAnswers();
    for (const part of parts) addAnswers(sums, part);
    return sums;
  };
  const empty = { reports: [] };
  expect(total(sumsOf(ANSWER, 1), sumsOf(empty, 2))).toEqual(total(sumsOf(empty, 2), sumsOf(ANSWER, 1)));
  expect(total(sumsOf(ANSWER, 1), sumsOf(empty, 2))).not.toEqual(total(sumsOf(empty, 1), sumsOf(ANSWER, 2)));
});
