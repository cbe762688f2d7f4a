import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { serve } from "../fix/testing/peer.js";
import { bookcheck, example, faulty, scratch } from "../testing/cli.js";

const FAULTY = ["--engine", faulty("price-time", ["trades-at-takers-limit"])];

/** Runs commands in one folder, and verifies from another, which has nothing but the report. */
function inOneFolder() {
  const cwd = scratch();
  return {
    cwd,
    run: (...args) => bookcheck(["run", "--seed", "1", ...args], { cwd }),
    verify: (...args) => bookcheck(["verify", join(cwd, "bookcheck-report"), ...args]),
  };
}

const VERIFIED = { code: 0, stdout: expect.stringContaining("VERIFIED") };

test("a failing run verifies with another number of workers", async () => {
  const { run, verify } = inOneFolder();
  expect((await run(...FAULTY, "--sessions", "300", "--workers", "2")).code).toBe(1);
  expect(await verify(...FAULTY, "--workers", "1")).toMatchObject(VERIFIED);
});

test("a failing shard verifies, and so does the merge of all", async () => {
  const { cwd, run, verify } = inOneFolder();
  for (const index of [1, 2]) await run(...FAULTY, "--sessions", "50", "--shard", `${index}/2`, "--out", `${index}`);
  expect((await bookcheck(["merge", "2", "1"], { cwd })).code).toBe(1);
  expect(await bookcheck(["verify", "2", ...FAULTY], { cwd })).toMatchObject(VERIFIED);
  expect(await verify(...FAULTY)).toMatchObject(VERIFIED);
});

test("a report carries its declarations, securities and baseline", async () => {
  const { cwd, run, verify } = inOneFolder();
  const declare = { tick: "0.01", maxQty: 5000, without: [["market", "fok"]] };
  writeFileSync(join(cwd, "list.csv"), "symbol,roundLot,previousClose\nABC,40,300.10\nXYZ,100,\n");
  writeFileSync(
    join(cwd, "bookcheck.config.json"),
    JSON.stringify({ declare, securities: "list.csv", baseline: "known.json", sessions: 30 }),
  );
  await run(...FAULTY, "--waive", "known");
  expect((await run(...FAULTY, "--bail")).report().waived).not.toEqual([]);
  expect(await verify(...FAULTY)).toMatchObject(VERIFIED);
});

test("a self-check under a rulebook file needs that file, under any name, and no engine", async () => {
  const { cwd, run, verify } = inOneFolder();
  await run("--rulebook", example("qdp-5ms"), "--sessions", "10");
  cpSync(example("qdp-5ms"), join(cwd, "copy.ts"));
  expect(await verify("--rulebook", example("half-penny"))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("qdp-5ms.ts"),
  });
  expect(await verify("--rulebook", join(cwd, "copy.ts"))).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("SELF-CHECK"),
  });
});

test.each([
  ["test-build", { rulebooks: ["price-time"] }],
  ["stock", { features: ["ioc", "replace"] }],
])("a run on a FIX gateway of the kind %s verifies with its address alone", async (peer, session) => {
  const { cwd, run, verify } = inOneFolder();
  const address = ["--fix", `127.0.0.1:${await serve([rulebookNamed("price-time")])}`, "--timeout", "60"];
  writeFileSync(join(cwd, "bookcheck.config.json"), JSON.stringify({ fixSession: { peer, ...session } }));
  expect((await run(...address, "--sessions", "20")).report().totals.sessions).toBe(20);
  expect(await verify(...address)).toMatchObject(VERIFIED);
});

/** It rejects everything for the reason that it is given, and if asked to dies at a cancel, logging its process id. */
const REFUSING = `
import { createInterface } from "node:readline";
for await (const line of createInterface({ input: process.stdin })) {
  const { seq, type, id } = JSON.parse(line);
  if (type === "cancel" && process.argv[2] === "crash") throw process.pid;
  const hello = { protocol: 1, engine: "refusing", rulebooks: ["price-time"] };
  const reports = id === undefined ? [] : [{ type: "rejected", id, reason: process.argv[2] }];
  console.log(JSON.stringify({ seq, ...(type === "hello" ? hello : { reports }) }));
}`;

test.each([
  ["crash", "crash", 0, "VERIFIED"],
  ["busy", "closed", 1, "other reasons"],
])("an engine that says %s and then %s gives exit %i", async (first, second, code, text) => {
  const { cwd, run, verify } = inOneFolder();
  writeFileSync(join(cwd, "engine.mjs"), REFUSING);
  const engine = (mode) => ["--engine", `"${process.execPath}" "${join(cwd, "engine.mjs")}" ${mode}`];
  await run(...engine(first), "--sessions", "5");
  expect(await verify(...engine(second))).toMatchObject({ code, stdout: expect.stringContaining(text) });
});
