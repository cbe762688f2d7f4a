// What every renderer says of the engine and of what it was given.

import { hash } from "node:crypto";
import type { FileDigest, RunResult } from "./model.js";
import { clip, count, fewOf, figure, named, settingPhrases } from "./phrases.js";

export type Fact = [label: string, text: string];

export const given = (facts: readonly (readonly [string, string | false | undefined])[]): Fact[] =>
  facts.flatMap(([label, text]): Fact[] => (text ? [[label, text]] : []));

export const engineName = ({ engine, selfCheck }: RunResult): string =>
  `${clip(engine.name, 100)} ${clip(engine.version, 100)}${selfCheck ? " (a self-check)" : ""}`.trim();

/** A digest of some JSON, in which the order of fields makes no difference. */
export const digestOf = (value: unknown): string =>
  hash(
    "sha256",
    JSON.stringify(value, (_, each) =>
      typeof each === "object" && each !== null && !Array.isArray(each)
        ? Object.fromEntries(Object.entries(each).sort(([a], [b]) => (a < b ? -1 : 1)))
        : each,
    ),
  );

/** Every setting that the engine declared, even at its default, and any other that is not at the usual default. */
function settingsPhrase({ engine: { settings, declared } }: RunResult): string {
  const stated = Object.entries(settings).filter(([name]) => declared.includes(name));
  return [...new Set([...stated.map((pair) => pair.join("=")), ...settingPhrases(settings)])].join(", ");
}

/** All that the engine declared, or that a config declared for it. */
export function declarationFacts(result: RunResult): Fact[] {
  const { features, tick, maxPrice, maxQty, without = [], overridden = [] } = result.engine;
  const limits = [
    ...(tick === undefined ? [] : [`prices in steps of ${tick}`]),
    ...(maxPrice === undefined ? [] : [`prices below ${maxPrice}`]),
    ...(maxQty === undefined ? [] : [`sizes up to ${figure(maxQty)}`]),
    ...without.map((pair) => `never ${pair.map(named).join(" with ")}`),
  ];
  return given([
    // A FIX log has no hello.
    ["Declares", !result.log && result.tested?.declaredRulebooks.join(", ")],
    ["Features", features.join(", ") || (!result.log && "none beyond day limit orders and cancels")],
    ["Settings", settingsPhrase(result)],
    ["Limits", limits.join(", ")],
    ["Config", overridden.length > 0 && `declares ${overridden.join(", ")}`],
  ]);
}

const filePhrase = ({ path, sha256, files }: FileDigest) =>
  `${clip(path, 300)}${files === undefined ? "" : ` (${count(files, "file")})`}, SHA-256 ${sha256}`;

/** How the engine was reached, and the digests that tie the report to it. */
export function provenanceFacts({ tested, answers, command, selfCheck }: RunResult): Fact[] {
  if (!tested) return [];
  const { build, rulebooks, securities, baseline, audited = [] } = tested;
  const files = (label: string, digests: readonly FileDigest[]) =>
    digests.map((each): Fact => [label, filePhrase(each)]);
  const symbols = securities && fewOf(securities.map(({ symbol }) => named(symbol))).join(", ");
  return given([
    ["Command", tested.engine && clip(tested.engine, 1000)],
    ["Adapter", tested.adapter],
    ["Address", tested.fix],
    ...files("Build", build),
    ["Build", build.length === 0 && command !== "audit" && !selfCheck && "not identified, since no --build was given"],
    ...files("Audited", audited),
    ...files(
      "Rule file",
      rulebooks.filter((each) => typeof each === "object"),
    ),
    ["Securities", securities ? `${symbols}, SHA-256 ${digestOf(securities)}` : command !== "audit" && "invented"],
    ["Baseline", baseline && count(baseline.length, "entry", "entries")],
    ["Answers", answers && `SHA-256 ${answers.digest}`],
  ]);
}
