import { stripVTControlCharacters } from "node:util";
import { describe, expect, test } from "vitest";
import { renderDiff, renderFinding, renderRun } from "./terminal.js";
import { clause, crashFinding, differing, failing, longFinding, passing, qdpFinding } from "./testing/results.js";

const PLAIN = { color: false, width: 110 };
const VERBOSE = { ...PLAIN, verbose: true };
const squeezed = (text) => text.replace(/ +/g, " ");
const run = (result, options = PLAIN) => squeezed(renderRun(result, options));
const finding = (told) => squeezed(renderFinding(told, PLAIN));

describe("a finding", () => {
  test("gives the rule, the events, expected beside actual, and the replay command", () => {
    expect(renderFinding(qdpFinding(), PLAIN)).toBe(`FINDING  qdp.duration  under edga-2025
  Broken   The engine let an MDO with QDP use discretion after 1.5 ms (EDGA 11.8(e)(10)).
  Rule     Once a Quote Depletion Protection period begins, the order uses no discretion for two milliseconds.
  Basis    filed: EDGA Rule 11.8(e)(10)
  Check    QDP blocks discretion for 2 ms
  Setup    ABC (round lot 40) on 2025-12-02

    #  time             event                           the engine answered
    1  10:00:00.000     away quote 20.00 x 20.10
    2  10:00:01.000     b: buy 100 @ 20.00              accepted
    3  10:00:02.000     m: buy 300 MDO limit 20.10 QDP  accepted
    4  10:00:03.000     hit: sell 100 @ 20.00 IOC       accepted
                                                        takes 100 @ 20.00 from b
  > 5  10:00:03.001500  late: sell 100 @ 20.03 IOC      accepted
                                                        takes 100 @ 20.03 from m

  Expected                       Actual
  no trade until 10:00:03.002    late takes 100 @ 20.03 from m
  m rests with 300               m rests with 200

  Replay   bookcheck replay --engine './acme' bookcheck-report/cases/qdp.duration.jsonl
`);
  });

  test("names the setting, and has no replay line without a command", () => {
    const text = finding(qdpFinding({ setting: { name: "qdpCancel", value: "none" }, replay: "" }));
    expect(text).toContain('as if qdpCancel were "none"');
    expect(text).not.toContain("Replay");
  });

  test("that is not filed says so", () => {
    expect(finding(qdpFinding({ basis: "assumed" }))).toContain(
      "assumed, not filed: our model of the rule, after EDGA",
    );
    expect(finding(qdpFinding({ basis: "published" }))).toContain("published, not filed: EDGA");
  });

  test("shows a breakdown's line and stderr", () => {
    expect(finding(crashFinding())).toMatch(
      /no answer\n.*Line \| DEBUG matching m\n Stderr \| warning: slow path\n \| panic/s,
    );
  });

  test("about quoting blames the engine, not the firm", () => {
    expect(finding(qdpFinding({ clause: "quoting.size" }))).toContain("The engine misjudges the firm's duty");
  });

  test("from an audit has line numbers", () => {
    const [{ start, steps }] = qdpFinding().sessions;
    const sessions = [{ start, steps: steps.map((step, index) => ({ ...step, line: 700 + index })) }];
    expect(finding(qdpFinding({ sessions }))).toMatch(/line time event.*> 704 10:00:03.001500/s);
  });

  test("over two sessions marks the second start, and only the last event as failing", () => {
    const { sessions } = qdpFinding();
    const text = finding(qdpFinding({ sessions: [...sessions, ...sessions] }));
    expect(text).toContain("a new session in the same process");
    expect(text.match(/> \d+/g)).toEqual(["> 10"]);
  });

  test("that is long loses its middle", () => {
    const text = finding(longFinding(100));
    expect(text).toMatch(/ o1: .* o8: .*76 more lines.* o85: .*> 100 /s);
    expect(text).not.toContain("o50:");
  });
});

describe("a run", () => {
  test("tells one fault once, under the rulebook that files it", () => {
    const text = run(failing());
    expect(text.match(/^FINDING.*/gm)).toEqual([
      "FINDING 1 of 2 qdp.duration under edga-2025",
      "FINDING 2 of 2 engine.protocol under price-time",
    ]);
    expect(text).toContain("also under edga-2016 (assumed)");
    expect(text).toContain("FAIL 2 findings (2 defects; 1 against filed text)");
  });

  test("begins and ends with the summaries, defects first", () => {
    const difference = qdpFinding({ key: "odd", basis: "assumed", summary: "The engine did something odd." });
    const text = run({ ...failing(), findings: [difference, qdpFinding()], qualifications: [] });
    const summaries = /1\. Defect: The engine let an MDO .*\n ?2\. Difference: The engine did something odd\.\n/.source;
    expect(text).toMatch(new RegExp(`^${summaries}`));
    expect(text).toMatch(new RegExp(`\\nFAIL .*\\n ${summaries}$`));
  });

  test("lists no clause that passed everywhere, unless it is verbose", () => {
    for (const result of [passing(), failing()]) expect(run(result)).not.toContain("book.priority");
    expect(run(failing())).toContain("qdp.duration ✗ A 1234 ✗ F 1234\n");
  });

  test("that is verbose gives each clause's status, basis and hits", () => {
    expect(run(passing(), VERBOSE)).toContain("✓ pass book.priority assumed 1,234 hits");
    expect(run(failing(), VERBOSE)).toContain("qdp.duration ✗ A 1234 ✗ F 1234\n qdp.cancel ≠ F 0\n mdo.peg ! A 1234\n");
  });

  test("tells what was not checked, the baseline's entries and the quoting times", () => {
    const text = run(failing());
    expect(text).toContain("unsupported book.fok: needs the feature fok");
    expect(text).toContain("mdo.peg under edga-2025: fixed in 2.2");
    expect(text).toContain("book.cancel under price-time: was ticket 81");
    expect(text).toContain("MMKR ABC bid 6h 29m 59.5s 0.5s 0s\n breached 10:00:00.000 to 10:00:00.500");
  });

  test.each([70, 80, 120])("fits %i columns with every cell of six rulebooks", (width) => {
    const text = renderRun(failing(), { color: false, width, verbose: true });
    expect(text.split("\n").filter((line) => line.length > width && !line.includes("Replay"))).toEqual([]);
    expect(text.match(/\S [FPA] +\d+/g)).toHaveLength(failing().clauses.length);
  });

  test.each([
    [{}, /^PASS No finding from 20,000 events/m],
    [{ fullConformance: false, qualifications: ["A waiver."] }, /^QUALIFIED PASS .*not full conformance.*A waiver/ms],
    [
      { verdict: "inconclusive", clauses: [clause("a.b", "r", "unexercised")] },
      /^INCONCLUSIVE .*1 clause was never exercised/m,
    ],
    [{ verdict: "inconclusive", interrupted: true }, /^INCONCLUSIVE .*interrupted/ms],
  ])("ends with its verdict (%#)", (changes, verdict) => expect(run(passing(changes))).toMatch(verdict));

  test("in colour has the same text", () => {
    const coloured = renderRun(failing(), { ...PLAIN, color: true });
    expect(coloured).toContain("\x1b[1;31mFAIL");
    expect(stripVTControlCharacters(coloured)).toBe(renderRun(failing(), PLAIN));
  });
});

describe("a diff", () => {
  test("sets the two answers side by side", () => {
    const text = squeezed(renderDiff(differing(), PLAIN));
    expect(text).toContain("Arose in 37 of 500 sessions\n B breaks qdp.duration: QDP blocks discretion for 2 ms");
    expect(text).toContain("cancelled 100 takes 100 @ 20.03 from m");
  });

  test("of identical sides says how much was tried", () => {
    expect(renderDiff({ ...differing(), differences: [] }, PLAIN)).toContain("identical answers to all 20,000 events");
  });
});
