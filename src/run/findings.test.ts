import { expect, test } from "vitest";
import { shownFor } from "./findings.js";

const kind = (cases, { severity = "defect", basis = "assumed", invariant } = {}) => ({
  finding: { clause: "book.replace", severity, basis },
  fingerprint: { cases, invariant },
});
const difference = { severity: "difference" };
const overfill = { invariant: "book.quantity" };

test.each([
  ["even one case of a defect goes before a common difference", [kind(90, difference), kind(1)], 1],
  ["even one breach of filed text goes before a common defect", [kind(90), kind(1, { basis: "filed" })], 1],
  ["an invariant that keeps breaking goes before a common defect", [kind(90), kind(20, overfill)], 1],
  ["a stray breach of an invariant does not displace a common defect", [kind(90), kind(1, overfill)], 0],
  ["of two defects, the one with more cases is shown", [kind(90, difference), kind(1, overfill), kind(4)], 2],
  ["the commonest kind is shown, though another was shrunk more often", [kind(3), kind(9)], 0],
])("%s", (_, fault, place) => {
  expect(shownFor(fault)).toBe(fault[place]);
});
