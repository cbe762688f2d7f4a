import { expect, test } from "vitest";
import { renderHtml } from "../html.js";
import { countPhrases } from "../standings.js";
import { clause, filedUnder, passing, qdpFinding } from "../testing/results.js";
import { FILINGS, isInRun, viewOf } from "./view.js";

const clausesIn = (view) => view.paragraphs.flatMap(({ clauses }) => clauses);
const [NSX, EDGX, , MINIMUM, EDGA] = FILINGS;

test.each(FILINGS)(
  "$rulebook shows each of its filed clauses, and each paragraph is checked or says why not",
  (filing) => {
    const view = viewOf(filing);
    const filed = clausesIn(view).filter(({ basis }) => basis === "filed");
    expect(new Set(filed.map(({ id }) => id))).toEqual(new Set(filedUnder(filing.rulebook).map(({ id }) => id)));
    expect(filed.filter(({ properties, notTestable }) => properties.length === 0 && !notTestable)).toEqual([]);
    expect(view.paragraphs.filter(({ clauses, unchecked }) => clauses.length === 0 && !unchecked)).toEqual([]);
  },
);

test("a clause that two filings state has the status and hits of the filing in hand", () => {
  const failed = (row) => ({ ...row, status: "unexercised", hits: 0 });
  const result = passing({ clauses: [...filedUnder("nsx-2010"), ...filedUnder("edgx-2015").map(failed)] });
  const size = (filing) => clausesIn(viewOf(filing, result)).find(({ id }) => id === "quoting.size").outcome;
  expect(size(NSX)).toMatchObject({ standing: "pass", hits: 1234 });
  expect(size(EDGX)).toMatchObject({ standing: "unexercised", hits: 0 });
  expect(size(EDGA)).toBeUndefined();
});

test("a mixture is evidence for the filing of the family that it adds, and an assumed clause is none", () => {
  expect(isInRun(viewOf(MINIMUM, passing({ clauses: filedUnder("price-time+minqty") })))).toBe(true);
  const assumed = passing({
    clauses: [clause("book.limit-price", "price-time", "pass", { citation: "EDGX 11.8(b)" })],
  });
  expect(isInRun(viewOf(MINIMUM, assumed))).toBe(false);
  expect(renderHtml(assumed)).toContain("cancel/replace (2017): not in this run");
});

test("a filed clause fails only where its text is broken, and otherwise differs", () => {
  const clauses = filedUnder("edga-2025").map((row) => (row.id === "qdp.duration" ? { ...row, status: "fail" } : row));
  const standing = (basis) =>
    clausesIn(viewOf(EDGA, passing({ clauses, findings: [qdpFinding({ basis })] }))).find(
      ({ id }) => id === "qdp.duration",
    ).outcome.standing;
  expect([standing("filed"), standing("assumed")]).toEqual(["fail", "differs"]);
});

test("headline counts have each clause once, and an assumed pass does not vouch for a filed clause", () => {
  const clauses = [
    clause("book.ioc", "one", "pass"),
    clause("book.ioc", "two", "fail"),
    clause("nms.tick", "one", "pass"),
    clause("nms.tick", "two", "unsupported", { basis: "filed" }),
    clause("lot.size", "one", "pass", { basis: "filed" }),
    clause("lot.size", "two", "pass", { basis: "filed" }),
    clause("mdo.peg", "one", "fail"),
    clause("mdo.peg", "two", "pass", { basis: "filed" }),
  ];
  expect(countPhrases(passing({ clauses }))).toEqual(["filed: 1 pass, 1 differs, 1 unsupported", "assumed: 1 fail"]);
});
