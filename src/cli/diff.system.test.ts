import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bookcheck, example, faulty, SERVE } from "../testing/cli.js";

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
    expect(differences[0].breaks[0]).toMatchObject({ clause: "qdp.duration" });
  });

  test("the example of a half-penny tick parts at the tick, and passes under its own rules", async () => {
    expect((await diff("edga-2025", example("half-penny"))).decisive[0]).toBe("nms.tick");
    expect(
      (await bookcheck(["run", "--rulebook", example("half-penny"), "--seed", "1", "--sessions", "600"])).code,
    ).toBe(0);
  });
});
