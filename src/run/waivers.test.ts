import { expect, test } from "vitest";
import { waiversOf } from "./waivers.js";

const told = (clause, side, ...ingredients) => ({
  finding: { clause, basis: "assumed", events: 3, firstSession: 1, alsoBreaks: [], sessions: [] },
  caseText: "",
  symptom: "queue",
  ingredients,
  atWork: [],
  fingerprint: `${clause} queue ${side} [${ingredients.join(" ")}]`,
});
const listed = told("book.priority", "buy", "trade");
const waived = (...others) => {
  const waivers = waiversOf([listed, ...others], [{ reason: "known", fingerprints: [listed.fingerprint] }]);
  return others.map((each) => waivers.has(each));
};

test("a lone case that only adds to a known one is that failure", () => {
  expect(waived(told("book.priority", "buy", "ioc", "trade"))).toEqual([true]);
});

test("a kind of case that comes twice is new, even under the same clause", () => {
  expect(waived(...["buy", "sell"].map((side) => told("book.priority", side, "ioc", "trade")))).toEqual([false, false]);
});

test("a lone case of another fault is new", () => {
  expect(waived(told("book.fok", "buy", "fok"))).toEqual([false]);
});
