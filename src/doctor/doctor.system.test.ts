import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { onCancel } from "../engines/testing/modules.js";
import { packageFile } from "../package.js";
import { bookcheck, SERVE, scratch } from "../testing/cli.js";

const doctor = (...args) => bookcheck(["doctor", "--timeout", "2", ...args], { env: { PYTHONUNBUFFERED: "" } });

/** The Python example, with one piece of its source changed. */
function python(from, to) {
  const source = readFileSync(packageFile("examples/python/engine.py"), "utf8");
  expect(source).toContain(from);
  const path = join(scratch(), "engine.py");
  writeFileSync(path, source.replace(from, to));
  return `python3 "${path}"`;
}

test("the reference passes every step", async () => {
  const { code, stdout } = await bookcheck(["doctor", "--engine", SERVE]);
  expect(code).toBe(0);
  expect(stdout.match(/^ok /gm)).toHaveLength(15);
});

const LOOP = "for line in sys.stdin.buffer:";
const PRINT = "**reply}), flush=True)";

test.each([
  ["starts and answers hello", 2, ", flush=True", "", /Flush stdout after each reply/],
  ["starts and answers hello", 2, "engine = None", "print('Ready')", /got +Ready.*write it to stderr/s],
  ["starts and answers hello", 2, "import json", "import jsno", /stderr +ModuleNotFoundError/],
  ["starts and answers hello", 2, '"replacePriority"', '"replacePriorty"', /did you mean "replacePriority"/],
  ["declares known", 1, '"post-only"', '"postOnly"', /did you mean "post-only"/],
  ["declares known", 1, '["price-time"]', '["price_time"]', /did you mean "price-time"/],
  ["takes a start", 1, 'reply = {"reports": []}', "reply = {}", /"reports" is missing/],
  ["accepts an order", 1, '[{"type": "accepted", "id": order.id}]', "[]", /expected .*accepted/],
  ["forgets everything", 1, "engine = Engine(", "engine = engine or Engine(", /drop every resting order/],
  ["shows its book", 1, '"displayQty": order.open', '"displayQty": 0', /got .*"displayQty":0/],
  ["reports a trade", 1, 'f"{maker.price:f}"', "float(maker.price)", /"price":\s*10.0.*put it in quotes/s],
  ["reports a trade", 1, 'f"{maker.price:f}"', 'f"{taker.price:f}"', /"9.95".*sets the price/s],
  ["cancels an order", 1, '"id": order.id, "qty": order.open}', '"id": order.id, "qty": order.total}', /"qty":300/],
  ["rejects a cancel", 1, 'return rejected(event["id"], "no such open order")', "return []", /expected .*rejected/],
  ["keeps symbols apart", 1, 'symbol=event["symbol"]', 'symbol="ABC"', /one book for each/],
  ["keeps up", 1, LOOP, "for line in iter(lambda: sys.stdin.buffer.read1().split(b'\\n')[0], b''):", /many lines/],
  ["answers and exits", 1, PRINT, `${PRINT}\n    __import__("time").sleep(600)`, /still running/],
  ["answers and exits", 1, PRINT, `${PRINT}\n    sys.exit(1)`, /exit with code 0/],
])("stops at '%s' with exit %i when %j becomes %j", async (step, exit, from, to, advice) => {
  const { code, stdout } = await doctor("--engine", python(from, to));
  expect(stdout.match(/^FAIL .*/gm)).toEqual([expect.stringContaining(step)]);
  expect(stdout.replace(/\n +/g, " ")).toMatch(advice);
  expect(code).toBe(exit);
});

test("says when the shell cannot run the command", async () => {
  const { code, stdout } = await doctor("--engine", "./no-such-engine");
  expect([code, stdout]).toEqual([2, expect.stringContaining("The shell could not run the command")]);
});

test("shows an adapter's error, with its control characters as text", async () => {
  const { code, stdout } = await doctor("--adapter", onCancel('console.log("\\x1b[2J"); throw new Error("no index");'));
  expect(code).toBe(1);
  expect(stdout).toMatch(/FAIL +cancels an order.*\\u\{1b\}\[2J.*Error: no index/s);
});

test("asks for an engine if none is named", async () => {
  const { code, stderr } = await doctor();
  expect([code, stderr]).toEqual([2, expect.stringContaining("--engine")]);
});
