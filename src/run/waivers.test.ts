import { expect, test } from "vitest";
import { sortByBaseline } from "./waivers.js";

function draft(clause, needs, more = {}) {
  const { symptom = "queue", cases = 1 } = more;
  const fingerprint = {
    clause,
    symptom,
    needs,
    circumstances: [],
    incidental: [],
    severity: "difference",
    proven: true,
  };
  return { fingerprint: { ...fingerprint, key: `${clause} ${symptom} {${needs}}`, cases, failures: cases, ...more } };
}
const listed = draft("book.priority", ["cancel"], { cases: 40 });
const entry = { reason: "known", fingerprints: [listed.fingerprint.key], saved: listed };
const isWaived = (other, known = entry) =>
  sortByBaseline([listed, other], [known], { sessions: 1_000 }).waived.get(known).includes(other);

test("a rare case that only adds to a known trigger is that failure", () => {
  expect(isWaived(draft("book.priority", ["cancel", "tif=ioc"]))).toBe(true);
});

test("a kind of case that shrinking comes to again and again is new, even under the same clause", () => {
  expect(isWaived(draft("book.priority", ["cancel", "tif=ioc"], { cases: 12 }))).toBe(false);
});

test("a lone case without the trigger is new", () => {
  expect(isWaived(draft("book.priority", ["hidden"]))).toBe(false);
});

test("another symptom at the same trigger is new", () => {
  expect(isWaived(draft("book.priority", ["cancel"], { symptom: "missing-row", cases: 12 }))).toBe(false);
});

test("an entry for a difference never waives a defect, however rare or alike", () => {
  expect(isWaived(draft("book.priority", ["cancel"], { severity: "defect", invariant: "book.quantity" }))).toBe(false);
});
