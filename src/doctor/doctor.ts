import { isDeepStrictEqual } from "node:util";
import type { Answer, Report } from "../../oracles/market/answers.js";
import { printAnswer, printEvent, printStart } from "../../oracles/market/printed.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import { rulebookNamed, whyNotComposed } from "../../oracles/rulebooks.js";
import { FEATURES } from "../../oracles/vocabulary.js";
import type { Breakdown, Engine, Hello } from "../../properties/engine.js";
import { NoHello } from "../engines/conversation.js";
import { type EngineOptions, HELLO_TIMEOUT_MS } from "../engines/wire-engine.js";
import { didYouMean, shown } from "../spelling.js";
import { encodeHello } from "../wire/requests.js";
import { type Echo, echoHello } from "./echo.js";
import { type Probe, pipelineProbe, probesFor } from "./probes.js";

const SHOWN_REQUESTS = 4;

export interface Patient {
  /** The shell command, for an engine on stdio. */
  readonly command?: string | undefined;
  readonly timeoutMs: number;
  /** The rulebooks that it may declare. */
  readonly rulebooks: readonly Rulebook[];
  open(options: EngineOptions): Promise<Engine>;
}

export interface Problem {
  /** What was seen, as labelled text. */
  readonly evidence: readonly (readonly [label: string, text: string])[];
  readonly advice: string;
  /** The engine never said hello. */
  readonly fatal?: boolean;
}

export interface Step {
  readonly title: string;
  readonly problem?: Problem | undefined;
}

/** The steps, each taken only when it is asked for. They build on one another, so stop at the first problem. */
export async function* examine(patient: Patient): AsyncIterable<Step> {
  const { command, timeoutMs } = patient;
  const echo = command === undefined ? undefined : await echoHello(command, timeoutMs);
  let engine: Engine;
  try {
    engine = await patient.open({ timeoutMs, helloTimeoutMs: helloWait(echo, timeoutMs), inStep: true });
  } catch (error) {
    if (!(error instanceof NoHello)) throw error;
    return yield { title: "starts and answers hello", problem: helloProblem(error.breakdown, echo) };
  }
  try {
    const { hello } = engine;
    yield { title: `starts and answers hello, as ${`${hello.engine} ${hello.version}`.trim()}` };
    yield { title: "declares known rulebooks and features", problem: unknownNames(hello, patient.rulebooks) };
    const [first, ...others] = hello.rulebooks.flatMap(
      (id) => patient.rulebooks.find((known) => known.id === id) ?? rulebookNamed(id) ?? [],
    );
    if (!first) return;
    for (const probe of probesFor(hello, [first, ...others])) yield await attempt(engine, probe);
    if (!echo) return;
    await engine.close();
    engine = await patient.open({ timeoutMs });
    yield await attempt(engine, pipelineProbe(hello, first));
    await engine.close();
    // An engine that is slow to start had no time to leave.
    const last =
      echo.ended === undefined && echo.replyMs === undefined
        ? await echoHello(command as string, HELLO_TIMEOUT_MS)
        : echo;
    yield { title: "answers and exits at the end of its input", problem: exitProblem(last) };
  } finally {
    await engine.close();
  }
}

/** Once we know how soon an engine can answer, there is no need to sit out the whole wait to see that it will not. */
function helloWait(echo: Echo | undefined, timeoutMs: number): number | undefined {
  return echo?.replyMs === undefined ? undefined : Math.ceil((timeoutMs + 3 * echo.replyMs) / 1000) * 1000;
}

function helloProblem(breakdown: Breakdown, echo: Echo | undefined): Problem {
  const evidence = [["sent", encodeHello(1).trim()] as const, ...evidenceOf(breakdown)];
  if (breakdown.clause === "engine.timeout" && breakdown.line === undefined && echo?.replyMs !== undefined) {
    const advice =
      "It answers only once its input has ended. Flush stdout after each reply: print(..., flush=True) in Python, " +
      "fflush(stdout) in C, std::flush in C++, Flush() in Go or flush() in Java. And answer each line as it comes, " +
      "without reading to the end first.";
    return { evidence, advice, fatal: true };
  }
  const notFound = echo !== undefined && /exited with code 12[67] /.test(breakdown.message);
  const advice = notFound
    ? `The shell could not run the command. Check its spelling and permissions; it is run from ${process.cwd()}.`
    : breakdown.message;
  return { evidence, advice, fatal: true };
}

function unknownNames(hello: Hello, rulebooks: readonly Rulebook[]): Problem | undefined {
  const ids = [...new Set([...rulebooks.map(({ id }) => id), ...hello.rulebooks.filter(rulebookNamed)])];
  const features = [...new Set([...FEATURES, ...rulebooks.flatMap((rulebook) => [...rulebook.features])])];
  const unknown = (label: string, declared: readonly string[], known: readonly string[]) =>
    declared
      .filter((name) => !known.includes(name))
      .map((name) => {
        const hint = didYouMean(name, known) || `; the ${label}s are ${known.join(", ")}`;
        return [label, (label === "rulebook" && whyNotComposed(name)) || `${shown(name)} is unknown${hint}`] as const;
      });
  const evidence = [
    ...unknown("rulebook", hello.rulebooks, ids),
    ...unknown("feature", hello.features, features),
    ...unknown("feature", [...new Set(hello.without?.flat())], [...features, "day"]),
  ];
  const advice =
    `Correct the name in hello${hello.overridden ? ", or under declare in the config" : ""}: what is misspelt is never checked. ` +
    "If it comes from a rulebook of your own, name that file with --rulebook.";
  return evidence.length > 0 ? { evidence, advice } : undefined;
}

function exitProblem({ replyMs, ended }: Echo): Problem | undefined {
  if (ended === undefined) {
    const advice = "Leave the read loop when stdin ends. Until then, bookcheck has to kill the engine after each run.";
    return { evidence: [["ending", "It was still running."]], advice };
  }
  const evidence = [["ending", `It ${ended}.`] as const];
  if (replyMs === undefined) return { evidence, advice: "Answer every line that has been read before exiting." };
  if (ended === "exited with code 0") return undefined;
  return { evidence, advice: "The end of stdin is the normal way to stop: exit with code 0." };
}

async function attempt(engine: Engine, probe: Probe): Promise<Step> {
  const { title, sessions, expected, advice } = probe;
  for (const [index, { answers, breakdown }] of (await engine.play(sessions)).entries()) {
    const { start, events } = sessions[index] as Probe["sessions"][number];
    const sent = [printStart(start), ...events.slice(0, answers.length + 1).map(printEvent)];
    const evidence = sent.slice(-SHOWN_REQUESTS).map((request) => ["sent", JSON.stringify(request)] as const);
    if (breakdown) {
      const speaksForItself = breakdown.clause === "engine.protocol" && !probe.aboutFraming;
      const cause = speaksForItself ? breakdown.message : `${breakdown.message} ${advice}`;
      return { title, problem: { evidence: [...evidence, ...evidenceOf(breakdown)], advice: cause } };
    }
    const answer = answers.at(-1);
    if (index === sessions.length - 1 && answer && expected && !agrees(answer, expected)) {
      const [wanted = "", came = ""] = [expected, answer].map((each) => JSON.stringify(printAnswer(each)));
      return { title, problem: { evidence: [...evidence, ["expected", wanted], ["got", came]], advice } };
    }
  }
  return { title };
}

function evidenceOf({ line, stderr }: Breakdown): Problem["evidence"] {
  return [
    ...(line === undefined ? [] : [["got", line] as const]),
    ...(stderr?.split(/\r?\n/).map((text) => ["stderr", text] as const) ?? []),
  ];
}

function agrees(answer: Answer, expected: Answer): boolean {
  const essence = (report: Report) => (report.type === "rejected" ? { type: report.type, id: report.id } : report);
  const reports = answer.reports.map(essence);
  return (
    reports.length === expected.reports.length &&
    expected.reports.every((wanted) => reports.some((report) => isDeepStrictEqual(report, wanted))) &&
    isDeepStrictEqual([answer.book, answer.depth], [expected.book, expected.depth])
  );
}
