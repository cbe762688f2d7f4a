import { expect, test } from "vitest";
import { renderJunit } from "./junit.js";
import { clause, failing, passing, qdpFinding } from "./testing/results.js";

const outcomes = (result) =>
  Object.fromEntries(
    [...renderJunit(result).matchAll(/<testcase classname="(.*?)" name="(.*?)"><([\w-]+)/g)].map(
      ([, suite, name, tag]) => [`${suite} ${name}`, tag === "system-out" ? "pass" : tag],
    ),
  );

test("a clean run is a passing case for each clause", () => {
  expect(outcomes(passing())).toEqual({ "price-time book.priority": "pass" });
});

test("only a clause that passed is a plain pass", () => {
  expect(outcomes(failing())).toMatchObject({
    "edga-2025 book.priority": "pass",
    "edga-2025 qdp.duration": "failure",
    "edga-2016 qdp.duration": "failure",
    "price-time engine.protocol": "failure",
    "edga-2025 mdo.peg": "skipped",
    "edga-2025 qdp.cancel": "skipped",
    "edga-2025 book.fok": "skipped",
    "nsx-2010 quoting.percent-trigger": "skipped",
    "edga-2016 pilot.data": "skipped",
    "bookcheck baseline": "skipped",
  });
  expect(renderJunit(failing())).toContain(
    '<testsuites name="bookcheck" tests="20" failures="3" errors="0" time="1.500">',
  );
  expect(renderJunit(failing())).toContain('message="waived: fixed in 2.2"');
});

test("a clause that another's fault breaks fails, and points there", () => {
  const findings = [qdpFinding({ alsoBreaks: ["mdo.discretion"] })];
  const result = passing({ verdict: "fail", findings, clauses: [clause("mdo.discretion", "edga-2025", "fail")] });
  expect(renderJunit(result)).toContain(
    '<failure message="broken by the fault under qdp.duration: The engine let an MDO',
  );
});

test("the first case is the first finding, and its message is the summary", () => {
  expect(renderJunit(failing()).match(/<testcase.*/)[0]).toContain(
    'classname="edga-2025" name="qdp.duration"><failure message="The engine let an MDO with QDP use discretion',
  );
});

test("a run without a verdict is never green", () => {
  expect(outcomes(passing({ verdict: "inconclusive" }))["bookcheck verdict"]).toBe("error");
  expect(outcomes(passing({ verdict: "inconclusive", interrupted: true }))).toEqual({
    "price-time book.priority": "skipped",
    "bookcheck verdict": "error",
  });
  expect(outcomes(passing({ fullConformance: false }))["bookcheck verdict"]).toBe("skipped");
});
