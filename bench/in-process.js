// The measures that are timed inside a process. Each gets its own, so that none inherits a heap or compiled code.
// Usage: node bench/in-process.js SCALE MEASURE [DEPTH]. It prints rates, in events a second, as a JSON list.
import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { OrderBook } from "nodejs-order-book";
import { Reference } from "../dist/oracles/engine/reference.js";
import { printEvent } from "../dist/oracles/market/printed.js";
import { rulebookNamed } from "../dist/oracles/rulebooks.js";
import { generateAt } from "../dist/properties/generators/session.js";
import { expectedFor } from "../dist/properties/judge/expected.js";
import { referenceEngine } from "../dist/properties/reference-engine.js";
import { playBlock } from "../dist/properties/triage/play.js";
import { tuneRuntime } from "../dist/src/cli/tune.js";
import { openCommandEngine } from "../dist/src/engines/command-engine.js";
import { START, stream } from "./stream.js";

const BIN = fileURLToPath(new URL("../dist/src/cli/main.js", import.meta.url));
const [scale, name, depth] = process.argv.slice(2);
const scaled = (count) => Math.ceil(count * Number(scale));

/** Events a second: the best of three, the first of which warms the compiler. */
async function rate(events, work) {
  let best = 0;
  for (let turn = 0; turn < 3; turn++) {
    const began = performance.now();
    await work();
    best = Math.max(best, (1000 * events) / (performance.now() - began));
  }
  return best;
}

async function overStdio() {
  tuneRuntime();
  const engine = await openCommandEngine(`"${process.execPath}" "${BIN}" serve`, { timeoutMs: 30_000 });
  const scope = { rulebook: rulebookNamed("edga-2025"), hello: engine.hello };
  function* sessions() {
    for (let index = 0; index < scaled(1_500); index++) yield { index, ...generateAt(scope, 1, index) };
  }
  const all = [...sessions()].map(({ session }) => session.events.map(printEvent));
  const checked = await rate(all.flat().length, () => playBlock(scope, engine, sessions()));
  await engine.close();
  const echo = spawn(process.execPath, ["-e", "process.stdin.pipe(process.stdout)"]);
  const echoed = (events) =>
    new Promise((resolve) => {
      let text = "";
      echo.stdout.setEncoding("utf8").on("data", (chunk) => {
        text += chunk;
        const lines = text.split("\n");
        if (lines.length <= events.length) return;
        echo.stdout.removeAllListeners("data");
        resolve(lines.slice(0, -1).map((line) => JSON.parse(line)));
      });
      echo.stdin.write(events.map((event) => `${JSON.stringify(event)}\n`).join(""));
    });
  const bare = await rate(all.flat().length, async () => {
    for (const events of all) if (events.length > 0) await echoed(events);
  });
  echo.stdin.end();
  return [checked, bare];
}

async function againstLibrary(depth) {
  const events = stream(depth, scaled(200_000));
  const ours = await rate(events.length, () => {
    const reference = new Reference();
    reference.start(START);
    for (const event of events) reference.apply(event);
  });
  const theirs = await rate(events.length, () => {
    const book = new OrderBook();
    for (const { type, id, side, qty, price } of events) {
      if (type === "cancel") book.cancel(id);
      else book.limit({ id, side, size: qty, price });
    }
  });
  return [ours, theirs];
}

async function scaling() {
  const rulebook = rulebookNamed("price-time");
  const engine = referenceEngine([rulebook]);
  const scope = { rulebook, hello: engine.hello };
  const checkedRate = (depth, length) => {
    const session = { start: START, events: stream(depth, scaled(length)) };
    const times = 100_000 / length;
    return rate(times * session.events.length, async () => {
      for (let turn = 0; turn < times; turn++)
        await playBlock(scope, engine, [{ index: 1, session, expected: expectedFor(rulebook, session) }]);
    });
  };
  return [await checkedRate(200, 10_000), await checkedRate(200, 100_000), await checkedRate(2_000, 10_000)];
}

const MEASURES = { pipe: overStdio, scaling, library: () => againstLibrary(Number(depth)) };
console.log(JSON.stringify(await MEASURES[name]()));
