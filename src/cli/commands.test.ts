import { expect, test } from "vitest";
import { packageFile } from "../package.js";
import { bookcheck, faulty } from "../testing/cli.js";

test("rules lists each clause with its basis, and explains one", async () => {
  const listed = JSON.parse((await bookcheck(["rules", "--json"])).stdout);
  expect(listed.find(({ id }) => id === "qdp.duration")).toMatchObject({
    basis: "filed",
    citation: "EDGA 11.8(e)(10)",
    rulebooks: ["edga-2025", "us-equities"],
  });
  expect((await bookcheck(["rules", "mmpeg.price"])).stdout).toMatch(
    /filed in edga-2016; assumed in edgx-2015[\s\S]*worked case/,
  );
  expect(await bookcheck(["rules", "qdp.duraton"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("qdp.duration"),
  });
});

test("rules follows a filing through to its checks, and adds a report's statuses", async () => {
  const report = packageFile("src/files/stored/format-1");
  expect((await bookcheck(["rules", "edga-2025", "--report", report])).stdout).toMatch(
    /11\.6\(s\)\(1\).*sentence 4.*qdp\.duration \(filed; not in this run\).*Check +QDP blocks.*Reading/s,
  );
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
