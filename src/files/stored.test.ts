import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { packageFile } from "../package.js";
import { bookcheck, faulty } from "../testing/cli.js";
import { readReport } from "./report-file.js";

// Each folder holds files as users stored them in one format. They are never edited: a new format gets a new folder.
describe.each(readdirSync(packageFile("src/files/stored")))("files in %s", (format) => {
  const stored = (name) => join(packageFile("src/files/stored"), format, name);
  const engine = ["--engine", faulty("price-time", ["trades-at-takers-limit"])];

  test("the config and its baseline still waive the failure", async () => {
    const { code, report } = await bookcheck(["run", "--config", stored("bookcheck.config.json"), ...engine]);
    expect([code, report().seed, report().waived[0].reason]).toEqual([0, 1, "Fixed in 2.2"]);
  });

  test("the case still fails the faulty engine, and passes the reference", async () => {
    const replay = async (...args) => (await bookcheck(["replay", ...args, stored("known-cases")])).code;
    expect([await replay(...engine), await replay()]).toEqual([1, 0]);
  });

  test("the trace still shows the failure", async () => {
    const { report } = await bookcheck(["audit", stored("trace.jsonl")]);
    expect(report().findings[0].clause).toBe("book.maker-price");
  });

  test("the shards still merge, to the faults that their release told", async () => {
    const { code, report } = await bookcheck(["merge", stored("shards/1"), stored("shards/2")]);
    expect([code, report().totals.sessions]).toEqual([1, 200]);
    expect(
      report()
        .findings.map(({ clause }) => clause)
        .sort(),
    ).toEqual(["book.post-only", "book.replace"]);
  });

  test("the report opens whole", () => {
    expect(readReport(stored("report.json"))).toEqual(JSON.parse(readFileSync(stored("report.json"), "utf8")));
  });
});
