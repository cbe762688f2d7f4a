// Where a stored report parts from what it should say, one sentence each.

import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { inQueues } from "../../properties/triage/answer-digest.js";
import { groupBy } from "../../reports/faults.js";
import type { AnswerDigests, FileDigest, RunResult } from "../../reports/model.js";
import { clip, count, fewOf, figure } from "../../reports/phrases.js";
import { headlineOf } from "../../reports/summary.js";
import { accessError } from "../files/errors.js";

const MOST = 8;
const EXCERPT = 70;

const shown = (value: unknown) => (value === undefined ? "absent" : clip(JSON.stringify(value), 160));
const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

interface Parting {
  readonly path: string;
  readonly stored: unknown;
  readonly due: unknown;
}

/** The order of an answer's reports and queues means nothing, as in its digest. */
function unordered(field: string, items: readonly unknown[]): readonly unknown[] {
  if (field !== "reports") return inQueues(items as Parameters<typeof inQueues>[0]);
  return items.toSorted((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1));
}

function* partings(stored: unknown, due: unknown, path: string): Iterable<Parting> {
  if (!isObject(stored) || !isObject(due) || Array.isArray(stored) !== Array.isArray(due)) {
    if (stored !== due) yield { path, stored, due };
  } else if (Array.isArray(stored) && Array.isArray(due)) {
    const field = /\.answer\.(reports|book|depth)$/.exec(path)?.[1];
    const [left = [], right = []] = [stored, due].map((items) => (field ? unordered(field, items) : items));
    for (let at = 0; at < Math.max(left.length, right.length); at++) {
      const item = right[at] ?? left[at];
      const name = path === "clauses" && isObject(item) ? `${item.id} under ${item.rulebook}` : at;
      yield* partings(left[at], right[at], `${path}[${name}]`);
    }
  } else {
    const own = (holder: Record<string, unknown>, key: string) =>
      Object.hasOwn(holder, key) ? holder[key] : undefined;
    for (const key of new Set([...Object.keys(due), ...Object.keys(stored)]))
      yield* partings(own(stored, key), own(due, key), path ? `${path}.${key}` : key);
  }
}

/** `source` names where the right values come from: "the run gives". */
export function inJson(stored: unknown, due: unknown, source: string): string[] {
  const found = [...partings(stored, JSON.parse(JSON.stringify(due)), "")];
  const told = ({ path, stored, due }: Parting) =>
    `report.json: ${path} is ${shown(stored)}, but ${source} ${shown(due)}.`;
  return [
    ...found.slice(0, MOST).map(told),
    ...(found.length > MOST
      ? [`report.json: ${count(found.length - MOST, "more value differs", "more values differ")}.`]
      : []),
  ];
}

/** A checkout may have changed the line ends. */
function textOf(path: string): string | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile()
      ? readFileSync(path, "utf8").replaceAll("\r\n", "\n")
      : undefined;
  } catch (error) {
    throw accessError("read", path, error);
  }
}

/** `files` has the text that each should hold, by its path within the folder. */
export function inFiles(folder: string, files: Iterable<readonly [string, string]>, source: string): string[] {
  return [...files].flatMap(([name, due]) => {
    const stored = textOf(join(folder, name));
    if (stored === undefined) return `${name} is missing.`;
    if (stored === due) return [];
    let at = 0;
    while (stored[at] === due[at]) at++;
    const before = stored.slice(0, at).split("\n");
    const from = at - Math.min(20, before.at(-1)?.length ?? 0);
    const excerpt = (text: string) => JSON.stringify(text.slice(from, from + EXCERPT));
    return `${name}:${before.length}: it has ${excerpt(stored)}, but ${source} ${excerpt(due)}.`;
  });
}

/** The stretches of sessions that were answered otherwise, with neighbours joined. */
export function inAnswers(stored: AnswerDigests, now: AnswerDigests): string[] {
  const keyOf = ({ rulebook, from }: AnswerDigests["stretches"][number]) => `${from} ${rulebook}`;
  const [then, since] = [stored, now].map(
    ({ stretches }) => new Map(stretches.map((each) => [keyOf(each), each.digest])),
  );
  const all = new Map([...stored.stretches, ...now.stretches].map((each) => [keyOf(each), each]));
  const differing = [...all].filter(([key]) => then?.get(key) !== since?.get(key)).map(([, stretch]) => stretch);
  return groupBy(differing, ({ rulebook }) => rulebook).map((stretches) => {
    const spans: [number, number][] = [];
    for (const { from, to } of stretches) {
      const last = spans.at(-1);
      if (last?.[1] === from - 1) last[1] = to;
      else spans.push([from, to]);
    }
    const where = fewOf(
      spans.map(([from, to]) => `${figure(from)} to ${figure(to)}`),
      MOST,
    ).join(", ");
    return `Under ${stretches[0].rulebook}, the engine's answers differ from those recorded, within sessions ${where}.`;
  });
}

/** What other answers come to: another verdict, and the findings that came or went. */
export function inFindings(stored: RunResult, now: RunResult): string[] {
  const only = (of: RunResult, against: RunResult) => {
    const known = new Set(against.findings.map(headlineOf));
    return fewOf(
      [...new Set(of.findings.map(headlineOf))].filter((each) => !known.has(each)),
      MOST,
    );
  };
  return [
    ...(stored.verdict === now.verdict
      ? []
      : [`The report's verdict is ${stored.verdict}, and this engine's is ${now.verdict}.`]),
    ...only(now, stored).map((each) => `Found now, and not in the report: ${each}`),
    ...only(stored, now).map((each) => `In the report, and not found now: ${each}`),
  ];
}

/** A file is known by its content, since a customer's copy lies elsewhere. */
export function inBuild(stored: readonly FileDigest[], given: readonly FileDigest[]): string[] {
  const unmatched = (some: readonly FileDigest[], others: readonly FileDigest[]) =>
    some.filter(({ sha256 }) => !others.some((other) => other.sha256 === sha256));
  return [
    ...unmatched(given, stored).map(
      ({ path, sha256 }) => `${path} has SHA-256 ${sha256}, which is not in the report's build.`,
    ),
    ...unmatched(stored, given).map(
      ({ path, sha256 }) => `The report's build has ${path}, with SHA-256 ${sha256}, and no --build matches it.`,
    ),
  ];
}
