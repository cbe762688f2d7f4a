// Each measure gives rows of the table. docs/speed.md has the method.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { RULEBOOKS } from "../dist/oracles/rulebooks.js";
import { FAULTS } from "../dist/properties/faults/index.js";
import { DEFAULT_SESSIONS } from "../dist/src/run/plan.js";
import { eventsReported, ROOT, timed } from "./builds.js";

const RELEASED = RULEBOOKS.map(({ id }) => id);
const BAIL_FAULTS = 11;
/** A fault that is not found by then counts as never found. */
const BAIL_SECONDS = 20;
const TRIAGE_FAULTS = 3;

const whole = (value) => Math.round(value).toLocaleString("en-US");
const rates = (...values) => `${values.map(whole).join(" and ")} events/s`;
const times = (...values) => `${values.map((value) => value.toFixed(1)).join(" and ")} s`;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const evenSample = (items, count) =>
  Array.from({ length: count }, (_, place) => items[Math.floor(((place + 0.5) * items.length) / count)]);

const row = (measure, figures, ratio, target, isMet) => [
  measure,
  figures,
  ratio === undefined ? "" : `${ratio.toFixed(2)}×`,
  isMet ? target : `${target}, **missed**`,
];
const atLeast = (least, measure, figures, ratio) => row(measure, figures, ratio, `${least}×`, ratio >= least);
const atMost = (most, measure, figures, ratio) => row(measure, figures, ratio, `at most ${most}×`, ratio <= most);

const plantedEngine = (rulebooks, fault = "") =>
  `"${process.execPath}" "${join(ROOT, "bench/planted-engine.js")}" ${rulebooks.join()} ${fault}`;

/** `release()` gives the release's folder. `cwd` is an empty one, and `scale` multiplies every budget. */
export function measures({ release, cwd, scale }) {
  const scaled = (count) => Math.ceil(count * scale);
  const done = new Map();
  /** A run is made once, however many rows use it. A short one may leave a clause unexercised, which is code 3. */
  function run(build, args, { sessions = DEFAULT_SESSIONS, codes = [0, 3] } = {}) {
    const all = ["run", "--seed", "1", "--sessions", String(scaled(sessions)), ...args];
    const key = JSON.stringify([build, all]);
    if (!done.has(key)) {
      const result = timed(build, all, { cwd, codes });
      done.set(key, { ...result, rate: eventsReported(cwd) / result.seconds });
    }
    return done.get(key);
  }
  const selfCheck = (build, workers) =>
    run(build, ["--workers", String(workers), ...RELEASED.flatMap((id) => ["--rulebook", id])]);
  const twice = (measure, measured) => {
    const [ours, theirs] = [ROOT, release()].map((build) => measured(build).rate);
    return [atLeast(2, measure, rates(ours, theirs), ours / theirs)];
  };
  const inProcess = (...args) =>
    JSON.parse(execFileSync(process.execPath, [join(ROOT, "bench/in-process.js"), String(scale), ...args]));

  return {
    reference: () =>
      twice("Six rulebooks against the reference, now and in the release", (build) => selfCheck(build, 1)),

    python() {
      const engine = `python3 "${join(release(), "examples/python/engine.py")}"`;
      return twice("The Python example over stdio, now and in the release", (build) =>
        run(build, ["--workers", "1", "--engine", engine], { sessions: 8_000 }),
      );
    },

    pipe() {
      const [checked, bare] = inProcess("pipe");
      return [atLeast(0.25, "`serve` over stdio, against a bare pipe", rates(checked, bare), checked / bare)];
    },

    workers() {
      const [one, two] = [1, 2].map((workers) => selfCheck(ROOT, workers).seconds);
      return [atLeast(1.6, "Two workers against one", times(two, one), one / two)];
    },

    bail() {
      const theirs = selfCheck(release(), 2).seconds;
      const faults = FAULTS.filter(({ rulebook }) => RELEASED.includes(rulebook));
      const ours = median(
        evenSample(faults, Math.max(1, scaled(BAIL_FAULTS))).map(({ id }) => {
          const args = ["run", "--seed", "1", "--bail", "--engine", plantedEngine(RELEASED, id)];
          const { status, seconds } = timed(ROOT, args, { cwd, codes: [0, 1, 3], limitSeconds: BAIL_SECONDS });
          return status === 1 ? seconds : Infinity;
        }),
      );
      return [
        atMost(0.1, "A shrunk finding with `--bail`, against the release's run", times(ours, theirs), ours / theirs),
      ];
    },

    triage() {
      const pairs = evenSample(FAULTS, Math.max(1, scaled(TRIAGE_FAULTS))).map(({ id, rulebook }) => [
        run(ROOT, ["--workers", "1", "--engine", plantedEngine([rulebook], id)], { codes: [0, 1, 3] }).seconds,
        run(ROOT, ["--workers", "1", "--engine", plantedEngine([rulebook])]).seconds,
      ]);
      const [failing, passing] = pairs.reduce((a, b) => (a[0] / a[1] > b[0] / b[1] ? a : b));
      return [atMost(2, "A failing engine's run, against a passing one's", times(failing, passing), failing / passing)];
    },

    async audit() {
      const { AUDIT_INPUTS } = await import("./audit-inputs.js");
      const [events, file] = [scaled(200_000), join(cwd, "audited")];
      const rows = [];
      for (const [name, write] of Object.entries(AUDIT_INPUTS)) {
        await write(events, file);
        const [ours, theirs] = [ROOT, release()].map((build) => timed(build, ["audit", file], { cwd, codes: [0, 3] }));
        const figures = `${rates(events / ours.seconds, events / theirs.seconds)}; peak ${whole(ours.megabytes)} MB`;
        rows.push(atLeast(3, `\`audit\` of ${name}, now and in the release`, figures, theirs.seconds / ours.seconds));
      }
      return rows;
    },

    memory() {
      const [long, short] = [40_000, 4_000].map(
        (sessions) => run(ROOT, ["--workers", "1", "--rulebook", "edga-2025"], { sessions }).megabytes,
      );
      const two = selfCheck(ROOT, 2).megabytes;
      return [
        atMost(1.2, "Peak memory, at ten times the sessions", `${whole(long)} and ${whole(short)} MB`, long / short),
        row("Peak memory with two workers", `${whole(two)} MB`, undefined, "under 400 MB", two < 400),
      ];
    },

    scaling() {
      const [base, longer, deeper] = inProcess("scaling");
      return [
        atMost(1.5, "Time an event, in a session ten times as long", rates(longer, base), base / longer),
        atMost(1.5, "Time an event, in a book ten times as deep", rates(deeper, base), base / deeper),
      ];
    },

    library: () =>
      [20, 20_000].map((depth) => {
        const [ours, theirs] = inProcess("library", String(depth));
        const measure = `The reference against nodejs-order-book, ${whole(depth)} resting orders`;
        return atLeast(1, measure, rates(ours, theirs), ours / theirs);
      }),

    help() {
      const ms = 1000 * Math.min(...[1, 2, 3].map(() => timed(ROOT, ["--help"], { cwd }).seconds));
      return [row("`--help`", `${whole(ms)} ms`, undefined, "under 200 ms", ms < 200)];
    },
  };
}
