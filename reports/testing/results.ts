import fc from "fast-check";
import { parseClock } from "../../oracles/market/time.js";
import { basisIn, citationIn } from "../../oracles/rulebook.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { DEFAULT_SETTINGS } from "../../oracles/vocabulary.js";

// Invented results. `outside` is applied to every text that an engine or a user chooses.

const same = (text) => text;
const SIX = ["price-time", "nsx-2010", "edgx-2015", "edga-2016", "edgx-2017", "edga-2025"];

export function qdpFinding(changes = {}, outside = same) {
  const [symbol, b, m, hit, late] = ["ABC", "b", "m", "hit", "late"].map(outside);
  const order = (time, id, side, qty, price, terms) => ({
    type: "order",
    time: parseClock(time),
    id,
    symbol,
    side,
    qty,
    price,
    ...terms,
  });
  const row = (id, qty) => ({ id, symbol, side: "buy", qty, price: "20.00", displayPrice: "20.00", displayQty: qty });
  const accepted = (id) => ({ type: "accepted", id });
  const nbbo = [{ symbol, bid: "20.00", ask: "20.10" }];
  const step = (event, reports, book, engineBook = book) => ({
    event,
    answer: { reports, book: engineBook },
    book,
    nbbo,
  });
  const trade = (maker, taker, price) => ({ type: "trade", maker, taker, price, qty: 100 });
  const steps = [
    step({ type: "quote", time: parseClock("10:00:00"), symbol, bid: "20.00", ask: "20.10" }, [], []),
    step(order("10:00:01", b, "buy", 100, "20.00"), [accepted(b)], [row(b, 100)]),
    step(
      order("10:00:02", m, "buy", 300, "20.10", { kind: "mdo", qdp: true }),
      [accepted(m)],
      [row(b, 100), row(m, 300)],
    ),
    step(
      order("10:00:03", hit, "sell", 100, "20.00", { tif: "ioc" }),
      [accepted(hit), trade(b, hit, "20.00")],
      [row(m, 300)],
    ),
    step(
      order("10:00:03.0015", late, "sell", 100, "20.03", { tif: "ioc" }),
      [accepted(late), trade(m, late, "20.03")],
      [row(m, 300)],
      [row(m, 200)],
    ),
  ];
  return {
    clause: "qdp.duration",
    rulebook: "edga-2025",
    summary: outside("The engine let an MDO with QDP use discretion after 1.5 ms (EDGA 11.8(e)(10))."),
    basis: "filed",
    events: steps.length,
    case: "cases/qdp.duration.jsonl",
    key: "qdp",
    fingerprints: ["qdp"],
    citation: outside("EDGA Rule 11.8(e)(10)"),
    rule: outside(
      "Once a Quote Depletion Protection period begins, the order uses no discretion for two milliseconds.",
    ),
    property: outside("QDP blocks discretion for 2 ms"),
    alsoBreaks: [],
    differences: [
      { expected: "no trade until 10:00:03.002", actual: `${late} takes 100 @ 20.03 from ${m}` },
      { expected: `${m} rests with 300`, actual: `${m} rests with 200` },
    ],
    sessions: [
      {
        start: { type: "start", rulebook: "edga-2025", date: "2025-12-02", securities: [{ symbol, roundLot: 40 }] },
        steps,
      },
    ],
    expected: { reports: [accepted(late), { type: "cancelled", id: late, qty: 100 }], book: [row(m, 300)] },
    firstSession: 12,
    replay: `bookcheck replay --engine '${outside("./acme")}' bookcheck-report/cases/qdp.duration.jsonl`,
    ...changes,
  };
}

export function crashFinding(outside = same) {
  const [{ start, steps }] = qdpFinding({}, outside).sessions;
  const refused = {
    ...steps[1],
    answer: { reports: [{ type: "rejected", id: outside("b"), reason: outside("busy") }] },
  };
  return qdpFinding(
    {
      clause: "engine.protocol",
      rulebook: "price-time",
      basis: "assumed",
      key: "protocol",
      summary: undefined,
      events: 2,
      citation: "",
      rule: "The engine answers each line with one well-formed line.",
      property: undefined,
      differences: [],
      hint: outside("It happens on the second order."),
      breakdown: {
        message: outside("The engine sent a line that is not JSON."),
        line: outside("DEBUG matching m"),
        stderr: `${outside("warning: slow path")}\n${outside("panic: index 3")}\n`,
      },
      sessions: [{ start, steps: [refused, { ...steps[2], answer: undefined }] }],
    },
    outside,
  );
}

/** A ladder of bids, one order a price. */
export function longFinding(length) {
  const [{ start }] = qdpFinding().sessions;
  const rows = Array.from({ length }, (_, index) => {
    const price = `${1000 - index}.00`;
    return { id: `o${index + 1}`, symbol: "ABC", side: "buy", qty: 100, price, displayPrice: price, displayQty: 100 };
  });
  const steps = rows.map(({ displayPrice: _, displayQty: __, ...order }, index) => ({
    event: { type: "order", time: parseClock("10:00:00") + index, ...order },
    answer: { reports: [{ type: "accepted", id: order.id }], book: rows.slice(0, Math.min(index + 1, length - 1)) },
    book: rows.slice(0, index + 1),
    nbbo: [{ symbol: "ABC", bid: "1000.00", ask: null }],
  }));
  const differences = [{ expected: `o${length} rests`, actual: `o${length} is gone` }];
  return qdpFinding({
    clause: "book.priority",
    basis: "assumed",
    key: "deep",
    events: length,
    differences,
    sessions: [{ start, steps }],
  });
}

export const clause = (id, rulebook, status, changes = {}) => ({
  id,
  rulebook,
  basis: "assumed",
  status,
  hits: status === "pass" || status === "fail" ? 1234 : 0,
  citation: "",
  rule: `What ${id} demands, in one sentence.`,
  ...changes,
});

/** A passing row for each clause that a rulebook files. */
export function filedUnder(id) {
  const rulebook = rulebookNamed(id);
  return [...rulebook.clauses.values()]
    .filter((each) => basisIn(rulebook, each) === "filed")
    .map((each) =>
      clause(each.id, id, "pass", { basis: "filed", citation: citationIn(rulebook, each), rule: each.rule }),
    );
}

export const passing = (changes = {}) => ({
  format: 1,
  bookcheck: "0.1.0",
  command: "run",
  verdict: "pass",
  qualifications: [],
  fullConformance: true,
  interrupted: false,
  seed: 4242,
  engine: {
    name: "acme",
    version: "2.1",
    features: ["ioc", "mdo", "qdp", "book"],
    settings: DEFAULT_SETTINGS,
    declared: [],
  },
  scope: { rulebooks: ["price-time"], clauses: [], basis: "all", sessions: 500 },
  totals: { sessions: 500, events: 20_000 },
  clauses: [clause("book.priority", "price-time", "pass")],
  findings: [],
  waived: [],
  stale: [],
  timings: { startedAt: "2025-12-02T15:00:00.000Z", durationMs: 1500 },
  ...changes,
});

/** A run with something of everything. */
export function failing(outside = same) {
  const { engine, scope } = passing();
  const known = qdpFinding({ clause: "mdo.peg", key: "peg" }, outside);
  return passing({
    verdict: "fail",
    fullConformance: false,
    qualifications: [outside("One known failure is waived.")],
    engine: {
      ...engine,
      name: outside("acme"),
      version: outside("2.1"),
      features: engine.features.map(outside),
      settings: { ...DEFAULT_SETTINGS, qdpCancel: "none" },
      declared: ["qdpCancel"],
    },
    tested: {
      engine: outside("./acme --fast"),
      build: [{ path: outside("build/acme"), sha256: "ab".repeat(32) }],
      rulebooks: [],
      declaredRulebooks: SIX.map(outside),
      securities: [{ symbol: outside("ABC") }],
    },
    answers: { digest: "cd".repeat(32), reasons: "", stretches: [] },
    scope: { ...scope, rulebooks: SIX, clauses: [outside("*")], trace: outside("day.jsonl") },
    clauses: [
      ...SIX.map((rulebook) => clause("book.priority", rulebook, "pass")),
      ...SIX.map((rulebook) =>
        clause("book.fok", rulebook, "unsupported", { reason: outside("needs the feature fok") }),
      ),
      clause("quoting.percent-trigger", "nsx-2010", "unexercised", { basis: "filed", citation: "NSX Rule 11.8(a)" }),
      clause("qdp.duration", "edga-2016", "fail"),
      clause("qdp.duration", "edga-2025", "fail", { basis: "filed", citation: outside("EDGA Rule 11.8(e)(10)") }),
      clause("qdp.cancel", "edga-2025", "departs", { basis: "filed", reason: outside("qdpCancel is none") }),
      clause("mdo.peg", "edga-2025", "fail", { waived: true }),
      clause("pilot.data", "edga-2016", "not-testable", { basis: "published", reason: "it is about record keeping" }),
    ],
    findings: [
      qdpFinding({ rulebook: "edga-2016", basis: "assumed" }, outside),
      qdpFinding({}, outside),
      crashFinding(outside),
    ],
    waived: [{ reason: outside("fixed in 2.2"), finding: known }],
    stale: [{ clause: outside("book.cancel"), rulebook: outside("price-time"), reason: outside("was ticket 81") }],
    quoting: [
      {
        date: "2025-12-02",
        firm: outside("MMKR"),
        symbol: outside("ABC"),
        side: "buy",
        durationNs: { met: 23_399_500_000_000, breached: 500_000_000, suspended: 0 },
        breaches: [{ from: parseClock("10:00:00"), to: parseClock("10:00:00.5") }],
      },
    ],
  });
}

export function differing(outside = same) {
  const {
    sessions: [{ start, steps }],
    expected,
    differences,
  } = qdpFinding({}, outside);
  return {
    format: 1,
    bookcheck: "0.1.0",
    seed: 7,
    a: outside("edga-2025"),
    b: outside("./short-qdp.ts"),
    totals: { sessions: 500, events: 20_000 },
    differences: [
      {
        clauses: [
          { id: "qdp.duration", rule: outside("No discretion for two milliseconds.") },
          { id: "mdo.discretion", rule: "Up to the midpoint." },
        ],
        sessions: 37,
        breaks: [{ clause: "qdp.duration", title: outside("QDP blocks discretion for 2 ms") }],
        start,
        steps: steps.map(({ event, answer }, index) => ({
          event,
          a: index === steps.length - 1 ? expected : answer,
          b: answer,
        })),
        differences: differences.map(({ expected, actual }) => ({ a: expected, b: actual })),
        case: outside("cases/qdp.duration.jsonl"),
      },
    ],
  };
}

export const HOSTILE = [
  "<script>window.broken = 1</script>",
  '"><img src=x onerror="window.broken = 1">',
  "' onfocus='window.broken = 1",
  "</pre></td></style>",
  "]]>",
  "<!--",
  "&amp;",
  "&",
  "\x1b[2J",
  "\x1b]0;title\x07",
  "\x9b31m",
  "\0",
  "\r",
  "\n",
  "\u2028",
  "\u202e",
  "\ud800",
  "\uffff",
  "\n```\n",
  "``````",
  "|",
  "\\",
  "[a](b)",
  "![a](b)",
  "**",
  "\n# ",
  " ::error::x",
  "##[error]",
  "$x$",
  ":smile:",
  "__proto__",
];

export const hostileText = fc
  .array(
    fc.oneof(
      { weight: 3, arbitrary: fc.constantFrom(...HOSTILE) },
      fc.string({ unit: "binary", minLength: 1, maxLength: 4 }),
    ),
    {
      minLength: 1,
      maxLength: 4,
    },
  )
  .map((parts) => parts.join(""));
