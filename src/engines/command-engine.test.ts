import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { UsageError } from "../errors.js";
import { scratch } from "../testing/cli.js";
import { openCommandEngine } from "./command-engine.js";
import { calm, cancel, fatal, HOSTILE, hostile, opened, order, outline, start, survivors } from "./testing/sessions.js";

const open = (command, options = {}) => opened(openCommandEngine(command, { timeoutMs: 10_000, ...options }));

describe("a sound engine", () => {
  test.each(["sound", "crlf", "batched"])("is understood (%s)", async (mode) => {
    const engine = await open(hostile(mode));
    expect(engine.hello).toEqual({
      engine: "starter",
      version: "0.1.0",
      rulebooks: ["price-time"],
      features: ["ioc", "book"],
      settings: {},
    });
    const row = { id: "a", symbol: "ABC", side: "buy", qty: 100, price: 10_100_000 };
    const trade = { type: "trade", maker: "a", taker: "b", price: 10_100_000, qty: 100 };
    const answers = [
      { reports: [{ type: "accepted", id: "a" }], book: [{ ...row, displayPrice: 10_100_000, displayQty: 100 }] },
      { reports: [{ type: "accepted", id: "b" }, trade], book: [] },
    ];
    expect(await engine.play([calm, { start, events: [] }, calm])).toEqual([{ answers }, { answers: [] }, { answers }]);
    expect(await engine.play([])).toEqual([]);
  });

  test("takes a batch far larger than a pipe holds", async () => {
    const engine = await open(hostile("sound"));
    expect(outline(await engine.play(Array(5000).fill(calm)))).toEqual(Array(5000).fill([2, undefined]));
  });

  test("has the timeout for each reply, not for the batch", async () => {
    const engine = await open(hostile("slow"), { timeoutMs: 1000 });
    const events = Array(7).fill(cancel("a"));
    expect(outline(await engine.play([{ start, events }]))).toEqual([[7, undefined]]);
  });

  test("is not blamed for time that the suite spent busy", async () => {
    const engine = await open(hostile("slow"), { timeoutMs: 500 });
    const playing = engine.play([fatal]);
    await new Promise(setImmediate);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000);
    expect(outline(await playing)).toEqual([[4, undefined]]);
  });

  test("is not asked for a book that it did not declare", async () => {
    const file = join(scratch(), "hello.json");
    writeFileSync(file, '{"features":["my-own-instruction"]}');
    const [{ answers }] = await (await open(hostile("hello", file))).play([calm]);
    expect(answers[0]).toEqual({ reports: [{ type: "accepted", id: "a" }] });
  });
});

describe("a hostile engine", () => {
  test.each(HOSTILE)("%s is %s at the right event, and is restarted", async (mode, clause, message, line) => {
    const engine = await open(hostile(mode), { timeoutMs: clause === "engine.timeout" ? 700 : 10_000 });
    const transcripts = await engine.play([calm, fatal, calm]);
    expect(outline(transcripts)).toEqual([
      [2, undefined],
      [2, clause],
      [2, undefined],
    ]);
    const { breakdown } = transcripts[1];
    expect(breakdown.message).toMatch(message);
    expect(breakdown.line ?? "").toMatch(line ?? /^$/);
    expect(breakdown.stderr).toMatch(/^about to cancel/);
    expect(breakdown.stderr.length).toBeLessThanOrEqual(4096);

    const [alone] = await engine.play([{ start, events: [cancel("x")] }]);
    expect(alone).toMatchObject({ answers: [], breakdown: { clause, message: breakdown.message } });
  });

  test.each([
    ["seq-behind", /"seq" is not the request's/],
    ["extra-line", /more than one line/],
  ])("%s is told for what it is when it happens at several events in a row", async (mode, message) => {
    const engine = await open(hostile(mode));
    const events = [order("a"), cancel("a"), cancel("b"), cancel("c"), order("d")];
    const [{ answers, breakdown }] = await engine.play([{ start, events }]);
    expect([answers.length, breakdown.message]).toEqual([1, expect.stringMatching(message)]);
  });

  test("a line that trails the last reply is not blamed on the next batch", async () => {
    const engine = await open(hostile("log-after"));
    const [first] = await engine.play([{ start, events: [order("a"), cancel("a")] }]);
    expect(first).toMatchObject({ answers: [{}], breakdown: { line: "INFO cancelled" } });
    expect(outline(await engine.play([calm]))).toEqual([[2, undefined]]);
  });

  test("a crash that does not repeat is still told", async () => {
    const engine = await open(hostile("exit-once", join(scratch(), "crashed")));
    expect(outline(await engine.play([fatal, fatal]))).toEqual([
      [2, "engine.crash"],
      [4, undefined],
    ]);
  });

  test("a different hello after a restart is an error", async () => {
    const engine = await open(hostile("changed-hello", join(scratch(), "crashed")));
    await expect(engine.play([fatal, calm])).rejects.toThrow(/different hello.*"0.1.0".*"2"/s);
  });
});

describe("an engine that does not begin", () => {
  test.each([
    ["no-such-engine-here", /exited with code 127.*not found/s],
    ["echo 'no licence' >&2; exit 4", /exited with code 4.*no licence/s],
    ["echo Welcome; sleep 60", /write it to stderr.*It sent: Welcome/s],
    ["cat", /"engine" is missing/],
    [" ", /is not a command/],
  ])("%s", async (command, message) => {
    const error = await open(command).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UsageError);
    expect(error.message).toMatch(message);
  });

  test("silence", async () => {
    await expect(open("sleep 60", { helloTimeoutMs: 100 })).rejects.toThrow(/no reply in 0.1 s.*flush/);
  });

  test("an unknown setting", async () => {
    const file = join(scratch(), "hello.json");
    writeFileSync(file, '{"settings":{"qdpCancle":"none"}}');
    await expect(open(hostile("hello", file))).rejects.toThrow(/"qdpCancle" is unknown/);
  });
});

describe("an engine that ignores SIGTERM and the end of its input", () => {
  test("is gone, with its own child, after a restart and after close", async () => {
    const pids = join(scratch(), "pids");
    const engine = await open(hostile("stubborn", pids));
    const first = survivors(pids);
    expect(first).toHaveLength(2);
    await engine.restart();
    await expect.poll(() => survivors(pids).filter((pid) => first.includes(pid))).toEqual([]);
    await engine.close();
    await expect.poll(() => survivors(pids)).toEqual([]);
  });

  test("can be closed while it plays, and is not accused of crashing", async () => {
    const pids = join(scratch(), "pids");
    const engine = await open(hostile("stubborn", pids), { timeoutMs: 600_000 });
    const playing = engine.play([fatal, fatal]).catch((error) => error);
    await engine.close();
    expect((await playing).message).toMatch(/was closed/);
    await expect.poll(() => survivors(pids)).toEqual([]);
  });
});
