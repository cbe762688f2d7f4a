// Measures the speed targets side by side. docs/speed.md has the method.
import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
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
const round = (value) => Math.round(value).toLocaleString("en-US");
const row = (measure, figures, ratio, met) =>
  console.log(`${measure}: ${figures}; ${ratio.toFixed(2)}x, ${met ? "met" : "MISSED"}`);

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
    for (let index = 0; index < 1_500; index++) yield { index, ...generateAt(scope, 1, index) };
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
  row(
    "stdio against a bare pipe",
    `${round(checked)} and ${round(bare)} events/s`,
    checked / bare,
    checked / bare >= 0.25,
  );
}

async function againstLibrary(depth) {
  const events = stream(depth, 200_000);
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
  row(
    `reference against nodejs-order-book, ${depth} resting`,
    `${round(ours)} and ${round(theirs)} events/s`,
    ours / theirs,
    ours >= theirs,
  );
}

async function scaling() {
  const rulebook = rulebookNamed("price-time");
  const engine = referenceEngine([rulebook]);
  const scope = { rulebook, hello: engine.hello };
  const checkedRate = (depth, length) => {
    const session = { start: START, events: stream(depth, length) };
    const times = 100_000 / length;
    return rate(times * session.events.length, async () => {
      for (let turn = 0; turn < times; turn++)
        await playBlock(scope, engine, [{ index: 1, session, expected: expectedFor(rulebook, session) }]);
    });
  };
  const [base, longer, deeper] = [
    await checkedRate(200, 10_000),
    await checkedRate(200, 100_000),
    await checkedRate(2_000, 10_000),
  ];
  row(
    "time an event, session 10x as long",
    `${round(base)} and ${round(longer)} events/s`,
    base / longer,
    base / longer <= 1.5,
  );
  row(
    "time an event, book 10x as deep",
    `${round(base)} and ${round(deeper)} events/s`,
    base / deeper,
    base / deeper <= 1.5,
  );
}

/** Seconds and peak megabytes of one command. */
function command(...args) {
  const probe = "data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))";
  const began = performance.now();
  const output = execFileSync(process.execPath, ["--import", probe, BIN, ...args], { encoding: "utf8" });
  return { seconds: (performance.now() - began) / 1000, megabytes: Number(output.trim().split("\n").at(-1)) / 1024 };
}

function wholeRuns() {
  const out = mkdtempSync(join(tmpdir(), "bookcheck-bench-"));
  const run = (...args) => command("run", "--seed", "1", "--out", out, ...args);
  const compare = (measure, ...args) => {
    const [one, two] = ["1", "2"].map((workers) => run("--workers", workers, ...args));
    const speedUp = one.seconds / two.seconds;
    row(measure, `${two.seconds.toFixed(1)} s and ${one.seconds.toFixed(1)} s`, speedUp, speedUp >= 1.6);
    return [one, two];
  };
  const [one, two] = compare("two workers against one, a default run");
  const { events } = JSON.parse(readFileSync(join(out, "report.json"), "utf8")).totals;
  console.log(
    `a default run: ${round(events / one.seconds)} events/s on one worker, ${round(two.megabytes)} MB with two`,
  );
  const long = compare("two workers against one, 40,000 sessions", "--rulebook", "edga-2025", "--sessions", "40000");
  const short = run("--workers", "1", "--rulebook", "edga-2025");
  const growth = long[0].megabytes / short.megabytes;
  const figures = `${round(long[0].megabytes)} MB and ${round(short.megabytes)} MB (${round(long[1].megabytes)} MB with two workers)`;
  row("peak memory, 10x the sessions", figures, growth, growth <= 1.2 && long[1].megabytes < 400);
  console.log(`--help: ${round(1000 * Math.min(...[1, 2, 3].map(() => command("--help").seconds)))} ms`);
  rmSync(out, { recursive: true });
}

const MEASURES = {
  stdio: overStdio,
  shallow: () => againstLibrary(20),
  deep: () => againstLibrary(20_000),
  scaling,
  runs: wholeRuns,
};

// Each measure gets a process of its own, so that none inherits another's heap or compiled code.
const [only] = process.argv.slice(2);
if (only === undefined) {
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}`);
  for (const name of Object.keys(MEASURES))
    execFileSync(process.execPath, [process.argv[1], name], { stdio: "inherit" });
} else if (Object.hasOwn(MEASURES, only)) {
  await MEASURES[only]();
} else {
  console.error(`There is no measure ${JSON.stringify(only)}. There are ${Object.keys(MEASURES).join(", ")}.`);
  process.exitCode = 2;
}
