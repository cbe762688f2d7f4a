import { expect, test } from "vitest";
import { failing } from "../../reports/testing/results.js";
import { readReport } from "./report-file.js";
import { fileOf, refusal } from "./testing/files.js";

test("a report reads back as it was written", () => {
  expect(readReport(fileOf(JSON.stringify(failing(), null, 2)))).toEqual(failing());
});

test("fields from a later release are kept, at every level", () => {
  const extend = (_, value) => (value?.constructor === Object ? { ...value, later: 1 } : value);
  const text = JSON.stringify(failing(), extend);
  expect(readReport(fileOf(text))).toEqual(JSON.parse(text));
});

test("another format, or a damaged report, is refused", () => {
  const text = JSON.stringify(failing(), null, 2);
  expect(refusal(readReport, text.replace('"format": 1', '"format": 2'))).toBe("2: format cannot be 2; it must be 1");
  expect(refusal(readReport, text.replace('"qty": 100', '"qty": "x"'))).toMatch(
    /^\d+: findings\[0\].*qty must be a number/,
  );
  expect(refusal(readReport, text.slice(0, 500))).toContain("not valid JSON");
});
