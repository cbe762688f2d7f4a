import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { packageFile } from "../package.js";
import { bookcheck, faulty, SERVE, scratch } from "../testing/cli.js";

const example = (name) => packageFile("examples/rulebooks", `${name}.ts`);

test("rules lists each clause with its basis, and explains one", async () => {
  const listed = JSON.parse((await bookcheck(["rules", "--json"])).stdout);
  expect(listed.find(({ id }) => id === "qdp.duration")).toMatchObject({
    basis: "filed",
    citation: "EDGA 11.8(e)(10)",
    rulebooks: ["edga-2025"],
  });
  expect((await bookcheck(["rules", "mmpeg.price"])).stdout).toMatch(
    /filed in edga-2016; assumed in edgx-2015[\s\S]*worked case/,
  );
  expect(await bookcheck(["rules", "qdp.duraton"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("qdp.duration"),
  });
});

test("exported cases pass with the reference and fail with a faulty engine", async () => {
  const { cwd } = await bookcheck(["export", "--rulebook", "nsx-2010", "--seed", "1", "--sessions", "30"]);
  const replay = (...args) => bookcheck(["replay", ...args, "bookcheck-cases"], { cwd });
  expect(await replay()).toMatchObject({ code: 0, stdout: expect.stringContaining("30 passed") });
  expect((await replay("--engine", faulty("nsx-2010", ["trades-at-takers-limit"]))).code).toBe(1);
});

test("selftest fails on a survivor", async () => {
  const selftest = (sessions) =>
    bookcheck(["selftest", "--fault", "qdp-lasts-1ms", "--seed", "1", "--sessions", sessions]);
  expect([(await selftest("0")).code, (await selftest("300")).code]).toEqual([1, 0]);
});

describe("audit", () => {
  test("finds in a trace what the run found, with line numbers", async () => {
    const engine = faulty("edga-2025", ["qdp-lasts-1ms"]);
    const { cwd } = await bookcheck([
      "run",
      "--engine",
      engine,
      "--seed",
      "1",
      "--sessions",
      "150",
      "--record",
      "trace.jsonl",
    ]);
    const { code, report } = await bookcheck(["audit", "trace.jsonl", "--out", "audit"], { cwd });
    const finding = report("audit").findings.find(({ clause }) => clause === "qdp.duration");
    const { line, event } = finding.sessions[0].steps.at(-1);
    expect([code, finding.basis]).toEqual([1, "filed"]);
    expect(JSON.parse(readFileSync(join(cwd, "trace.jsonl"), "utf8").split("\n")[line - 1]).id).toBe(event.id);
    expect((await bookcheck(["replay", join("audit", finding.case)], { cwd })).code).toBe(0);
  });

  test("times a firm's duty from the open, between events too", async () => {
    const cwd = scratch();
    const status = (side, status) => ({ type: "obligation", firm: "MM", symbol: "A", side, status });
    const lines = [
      { type: "start", rulebook: "nsx-2010", date: "2010-12-15", securities: [{ symbol: "A" }] },
      { type: "firm", time: "09:00:00", firm: "MM", symbols: ["A"], answer: { reports: [] } },
      {
        type: "order",
        time: "09:31:00",
        id: "a",
        symbol: "A",
        side: "buy",
        qty: 100,
        price: "10",
        firm: "MM",
        obligation: true,
        answer: { reports: [{ type: "accepted", id: "a" }, status("buy", "met"), status("sell", "breached")] },
      },
      { type: "clock", time: "09:34:00", answer: { reports: [] } },
    ];
    writeFileSync(join(cwd, "trace.jsonl"), lines.map((line) => JSON.stringify(line)).join("\n"));
    const { code, report } = await bookcheck(["audit", "trace.jsonl"], { cwd });
    const minute = 60e9;
    expect([code, report().findings]).toEqual([3, []]);
    expect(report().quoting.find(({ side }) => side === "buy")).toMatchObject({
      durationNs: { met: 3 * minute, breached: minute, suspended: 0 },
      breaches: [{ from: 570 * minute, to: 571 * minute }],
    });
  });
});

describe("diff", () => {
  const diff = async (...args) => {
    const { code, cwd, stdout } = await bookcheck(["diff", ...args, "--seed", "1", "--sessions", "300"]);
    const { differences } = JSON.parse(readFileSync(join(cwd, "bookcheck-diff/diff.json"), "utf8"));
    return { code, stdout, differences, decisive: differences.map(({ clauses }) => clauses[0].id) };
  };

  test("edgx-2017 adds minimum quantity and its replace, and nothing else", async () => {
    expect(await diff("edgx-2015", "edgx-2017")).toMatchObject({
      code: 1,
      decisive: ["minqty.eligible", "replace.min-qty"],
    });
  });

  test("the two quoting regimes part in their percentages and suspensions", async () => {
    const { decisive } = await diff("nsx-2010", "edgx-2015", "--clause", "quoting.*");
    expect(decisive).toEqual(
      expect.arrayContaining(["quoting.percent-trigger", "quoting.halt", "quoting.luld", "quoting.excused"]),
    );
  });

  test("two builds are compared, and identical sides say so", async () => {
    const { decisive } = await diff("--engines", SERVE, faulty("price-time", ["trades-at-takers-limit"]));
    expect(decisive).toContain("book.maker-price");
    expect(await diff("price-time", "price-time")).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/[\d,]+ events/),
    });
  });

  test("the example of a 5 ms QDP breaks the 2 ms property", async () => {
    const { differences } = await diff("edga-2025", example("qdp-5ms"));
    expect(differences[0].breaks).toMatchObject([{ clause: "qdp.duration" }]);
  });

  test("the example of a half-penny tick parts at the tick, and passes under its own rules", async () => {
    expect((await diff("edga-2025", example("half-penny"))).decisive[0]).toBe("nms.tick");
    expect(
      (await bookcheck(["run", "--rulebook", example("half-penny"), "--seed", "1", "--sessions", "600"])).code,
    ).toBe(0);
  });
});

test("fuzz finds the flaw in the example instruction, and finds it again from its corpus", async () => {
  const fuzz = (args, options) =>
    bookcheck(["fuzz", "--rulebook", example("one-level"), "--clause", "one-level.*", ...args], options);
  const { code, cwd, report } = await fuzz(["--seed", "1", "--time", "8s"]);
  expect([code, report().findings[0].clause]).toEqual([1, "one-level.price"]);
  expect(readdirSync(join(cwd, "bookcheck-corpus/one-level")).length).toBeGreaterThan(10);
  writeFileSync(join(cwd, "bookcheck-corpus/one-level/0.jsonl"), "damaged");
  const again = await fuzz(["--time", "5s"], { cwd });
  expect([again.code, again.stdout]).toEqual([1, expect.stringContaining("Left out of the corpus")]);
});

test("a mistake in a rulebook file is named", async () => {
  const cwd = scratch();
  const source =
    'import { defineRulebook } from "bookcheck"; export default defineRulebook({ id: "x", extends: "edga-2025", parameters: { qdpDuration: 1 } });';
  writeFileSync(join(cwd, "x.ts"), source);
  expect(await bookcheck(["run", "--rulebook", "./x.ts"], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("qdpDurationNs"),
  });
});
