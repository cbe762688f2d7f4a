import { expect, test } from "vitest";
import { bookcheck, faulty } from "../testing/cli.js";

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
