import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { BUILT_IN } from "../../oracles/rulebooks.js";
import { referenceEngine } from "../../properties/reference-engine.js";
import { openCommandEngine } from "../engines/command-engine.js";
import { opened } from "../engines/testing/sessions.js";
import { readCase } from "../files/case-file.js";
import { packageFile } from "../package.js";
import { BIN, bookcheck, launch, SERVE } from "../testing/cli.js";

const hello = { type: "hello", protocol: 1 };
const start = { type: "start", rulebook: "price-time", date: "2025-12-01", securities: [{ symbol: "ABC" }] };
const order = { type: "order", time: 5, id: "a", symbol: "ABC", side: "buy", qty: 100, price: "10.1" };
const linesOf = (requests) =>
  requests.map((request, index) =>
    typeof request === "string" ? request : JSON.stringify({ seq: index + 1, ...request }),
  );

async function serve(requests, args = []) {
  const result = await bookcheck(["serve", ...args], { input: linesOf(requests).join("\n") });
  return {
    ...result,
    replies: result.stdout
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line)),
  };
}

test("answers a session, with a byte-order mark, CRLF, a blank line and no last newline", async () => {
  const id = 'a "b"\n\\é';
  const [first, ...rest] = linesOf([hello, start, { ...order, id, book: true }]);
  const { code, stderr, replies } = await serve([`\ufeff${first}\r`, "", ...rest]);
  expect([code, stderr]).toEqual([0, ""]);
  const row = { id, symbol: "ABC", side: "buy", qty: 100, price: "10.10", displayPrice: "10.10", displayQty: 100 };
  expect(replies).toEqual([
    expect.objectContaining({ seq: 1, protocol: 1, rulebooks: BUILT_IN.map((rulebook) => rulebook.id) }),
    { seq: 2, reports: [] },
    { seq: 3, reports: [{ type: "accepted", id }], book: [row] },
  ]);
});

test("the wire loses nothing: every worked case is answered as the reference answers it directly", async () => {
  const folder = packageFile("properties");
  const sessions = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".jsonl"))
    .flatMap((name) => readCase(join(folder, name)).sessions)
    .map(({ start, steps }) => ({ start, events: steps.map(({ event }) => ({ ...event, book: true })) }));
  expect(sessions.length).toBeGreaterThan(50);
  const engine = await opened(openCommandEngine(SERVE, { timeoutMs: 30_000 }));
  expect(await engine.play(sessions)).toEqual(await referenceEngine(BUILT_IN).play(sessions));
});

test("--set is declared and followed, and --rulebook narrows what is served", async () => {
  const smaller = { type: "replace", time: 5, id: "a", qty: 50, book: true };
  const args = ["--rulebook", "price-time", "--set", "replacePriority=always-lose", "--set", "takeFee=-0.001"];
  const { replies } = await serve([hello, start, order, { ...order, id: "b" }, smaller], args);
  expect(replies[0].rulebooks).toEqual(["price-time"]);
  expect(replies[0].settings).toEqual({ replacePriority: "always-lose", takeFee: "-0.001" });
  expect(replies[4].book.map(({ id }) => id)).toEqual(["b", "a"]);
});

test.each([
  [["--set", "qdpCancel"], "name=value"],
  [["--set", "qdpcancel=none"], 'did you mean "qdpCancel"'],
  [["--set", "qdpCancel=never"], "refresh, none, enable"],
  [["--rulebook", "edga-2052"], "edga-2052"],
  [["--fix", "65536"], "must be a port"],
  [["--fix", "0", "--config", "absent.json"], "absent.json"],
  [["--host", "127.0.0.1"], "need --fix"],
])("%j is refused", async (args, message) => {
  expect(await serve([hello], args)).toMatchObject({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("a rulebook file is served beside the built-in ones, unless one of those is named too", async () => {
  const file = packageFile("examples/rulebooks", "half-penny.ts");
  const [beside] = (await serve([hello], ["--rulebook", file])).replies;
  const [own] = beside.rulebooks.slice(BUILT_IN.length);
  expect(beside.rulebooks).toEqual([...BUILT_IN.map(({ id }) => id), expect.any(String)]);
  const [narrowed] = (await serve([hello], ["--rulebook", "price-time", "--rulebook", file])).replies;
  expect(narrowed.rulebooks).toEqual(["price-time", own]);
});

test("--fix listens on this machine alone, passes doctor and stops cleanly", async () => {
  const { child, output, done } = launch(["serve", "--fix", "0"]);
  onTestFinished(() => void child.kill("SIGKILL"));
  const address = await vi.waitFor(() => /127\.0\.0\.1:\d+/.exec(output.stdout)[0], 60_000);
  expect(await bookcheck(["doctor", "--fix", address])).toMatchObject({ code: 0 });
  child.kill("SIGTERM");
  expect((await done).code).toBe(0);
});

describe("a bad request", () => {
  test.each([
    ["{oops", "not valid JSON"],
    ["[1]", "must be an object"],
    ['{"type":"clock","time":9}', "seq must be a whole number"],
    [{ ...hello, protocol: 2 }, "protocol must be 1"],
    [{ ...order, id: "b", type: "ordre" }, 'did you mean "order"'],
    [{ ...order, id: "b", postonly: true }, 'did you mean "postOnly"'],
    [{ ...order, id: "b", price: 10.1 }, "price must be a decimal string"],
    [{ ...order, id: "b", time: 99, symbol: "XYZ" }, 'symbol "XYZ" is not among'],
    [{ type: "firm", time: 5, firm: "F", symbols: ["XYZ"] }, 'symbol "XYZ" is not among'],
    [{ ...order, id: "b", time: 4 }, "time goes back"],
  ])("%j is named by its line, and changes nothing", async (bad, cause) => {
    const { code, stderr, replies } = await serve([start, order, bad, { type: "clock", time: 5, book: true }]);
    expect(code).toBe(2);
    expect(replies[2]).toEqual({ seq: typeof bad === "string" ? null : 3, error: expect.stringContaining(cause) });
    expect(stderr).toBe(`bookcheck: ${replies[2].error}\n`);
    expect(stderr).toMatch(/^bookcheck: line 3: /);
    expect(replies[3].book.map(({ id }) => id)).toEqual(["a"]);
  });

  test("an event is refused before a start, and after a start that was refused", async () => {
    const { replies } = await serve([order, start, { ...start, rulebook: "edga-2052" }, order]);
    expect(replies.map(({ error }) => error)).toEqual([
      expect.stringContaining("line 1: no session has begun"),
      undefined,
      'line 3: unknown rulebook "edga-2052"; did you mean "edga-2025"?',
      expect.stringContaining("line 4: no session has begun"),
    ]);
  });
});

test("leaves quietly when its reader does", async () => {
  const child = spawn(process.execPath, [BIN, "serve"]);
  child.stdout.destroy();
  child.stdin.on("error", () => {});
  const feeding = setInterval(() => child.stdin.write(`${linesOf([hello])}\n`), 10);
  const [code] = await once(child, "exit");
  clearInterval(feeding);
  expect(code).toBe(0);
});
