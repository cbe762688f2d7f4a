import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { onTestFinished } from "vitest";
import { dollars } from "../../../oracles/market/price.js";
import { packageFile } from "../../package.js";

export const hostile = (mode, file = "") =>
  `exec "${process.execPath}" "${packageFile("src/engines/testing/hostile.mjs")}" ${mode} "${file}"`;

export const start = { type: "start", rulebook: "price-time", date: "2025-12-01", securities: [{ symbol: "ABC" }] };
export const order = (id, side = "buy", price = "10.10") => ({
  type: "order",
  time: 1,
  id,
  symbol: "ABC",
  side,
  qty: 100,
  price: dollars(price),
  book: true,
});
export const cancel = (id) => ({ type: "cancel", time: 1, id, book: true });

export const calm = { start, events: [order("a"), order("b", "sell")] };
/** The mock engines misbehave at its third event. */
export const fatal = { start, events: [order("a"), order("b"), cancel("a"), order("c")] };

/** Closes the engine when the test ends. */
export async function opened(opening) {
  const engine = await opening;
  onTestFinished(() => engine.close());
  return engine;
}

/** How far each session got, and what stopped it. */
export const outline = (transcripts) =>
  transcripts.map(({ answers, breakdown }) => [answers.length, breakdown?.clause]);

/** The processes that a mock listed in the file and that still run. One that awaits reaping does not. */
export function survivors(file) {
  const pids = readFileSync(file, "utf8").trim().split("\n");
  return pids.filter((pid) => {
    const state = spawnSync("ps", ["-o", "stat=", "-p", pid], { encoding: "utf8" });
    if (state.error) return isListed(pid);
    return /^[^Z]/.test(state.stdout.trim());
  });
}

/** For a Linux without `ps`. */
function isListed(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

/** For each way to misbehave: the clause, the message, and the offending line if there is one. */
export const HOSTILE = [
  ["exit", "engine.crash", /exited with code 3/],
  ["exit-0", "engine.crash", /exited with code 0/],
  ["batched-exit", "engine.crash", /exited with code 3/],
  ["killed", "engine.crash", /killed by SIGKILL/],
  ["close-stdout", "engine.crash", /closed its stdout/],
  ["half-line-exit", "engine.crash", /exited with code 3/, /^{"seq":$/],
  ["hang", "engine.timeout", /no reply in/],
  ["batched-hang", "engine.timeout", /no reply in/],
  ["loop", "engine.timeout", /no reply in/],
  ["flood-stderr", "engine.timeout", /no reply in/],
  ["half-line", "engine.timeout", /sent no newline/, /^{"seq":$/],
  ["flood-stdout", "engine.protocol", /not JSON/, /^noise$/],
  ["flood-replies", "engine.protocol", /more than one line/, /"reports"/],
  ["huge-line", "engine.protocol", /longer than 16 MiB/, /^x{400}…$/],
  ["bad-utf8", "engine.protocol", /not valid UTF-8/, /"note"/],
  ["seq-ahead", "engine.protocol", /"seq" is not the request's/, /"reports"/],
  ["seq-behind", "engine.protocol", /"seq" is not the request's/, /"reports"/],
  ["extra-line", "engine.protocol", /more than one line/, /"reports"/],
  ["number-price", "engine.protocol", /"price" is a number/, /"price":10.1,/],
  ["log-line", "engine.protocol", /write it to stderr/, /^INFO cancelling$/],
  ["no-book", "engine.protocol", /no "book"/, /"reports"/],
];
