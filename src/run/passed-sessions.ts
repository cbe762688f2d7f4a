// A second fault can look just like one that is waived. So a baseline also records how far the engine got in some
// sessions, and a later run plays those again: an answer that was right then and is wrong now is nobody's known failure.

import { hash } from "node:crypto";
import { z } from "zod";
import type { Engine, Transcript } from "../../properties/engine.js";
import { type Generated, generateAt, isEndurance } from "../../properties/generators/session.js";
import { firstWrong } from "../../properties/judge/first-wrong.js";
import type { Scope } from "../../properties/scope.js";

export const passedSchema = z.strictObject({
  rulebook: z.string(),
  seed: z.int(),
  /** The clause of each entry that there was. Every other session is aimed at these. */
  clauses: z.array(z.string()),
  hundreds: z.array(
    z.strictObject({
      /** Of the sessions, which depend on the version of bookcheck and on what the engine declares. */
      digest: z.string(),
      /** For each that failed: its place in the hundred, its first wrong event and the symptoms, as in `7:3:queue`. */
      failed: z.string().regex(/^(\d+:\d+:[a-z+-]+( |$))*$/, "must be a list such as 7:3:queue 12:0:refused"),
    }),
  ),
});

export type Passed = z.output<typeof passedSchema>;

const MOST_HUNDREDS = 20;
const BATCH = 10;
/** Each costs a restart. A hang costs far more, so one is enough. */
const MOST_BREAKDOWNS = 5;

export const hundredsFor = (sessions: number): number => Math.min(MOST_HUNDREDS, Math.ceil(sessions / 100));

export interface Played extends Generated {
  readonly index: number;
  readonly transcript: Transcript;
  /** The first wrong answer, if there is one. */
  readonly wrong?: { readonly at: number; readonly symptoms: readonly string[] };
}

/** One hundred's sessions. The long ones are aimed at nothing, so only one half has them. */
export function sessionsOf(scope: Scope, { seed, clauses }: Pick<Passed, "seed" | "clauses">, hundred: number) {
  const scopes = [(id: string) => clauses.includes(id), undefined].map((wanted) => ({ ...scope, wanted }));
  const sessions = Array.from({ length: 100 }, (_, place) => hundred * 100 + place).flatMap((index) => {
    // Both halves are numbered without gaps, so that each goes through all of its scenarios.
    const number = index >> 1;
    return isEndurance(number) && index % 2 === 0
      ? []
      : { index, ...generateAt(scopes[index % 2] as Scope, seed, number) };
  });
  const digest = hash(
    "sha256",
    JSON.stringify(sessions.map(({ session, expected }) => [session, expected.map(({ answer }) => answer)])),
  );
  return { sessions, digest: digest.slice(0, 16) };
}

function wrongIn(scope: Scope, { session, expected }: Generated, { answers, breakdown }: Transcript): Played["wrong"] {
  const wrong = firstWrong(scope, session, expected, answers);
  if (wrong) return { at: wrong.at, symptoms: [...new Set(wrong.differences.map(({ symptom }) => symptom))] };
  return breakdown && { at: answers.length, symptoms: ["breakdown"] };
}

/** Undefined if the engine breaks down too often to go on. */
export async function play(
  scope: Scope,
  engine: Engine,
  sessions: ReturnType<typeof sessionsOf>["sessions"],
): Promise<Played[] | undefined> {
  const played: Played[] = [];
  while (played.length < sessions.length) {
    const batch = sessions.slice(played.length, played.length + Math.min(BATCH, played.length + 1));
    const transcripts = await engine.play(batch.map(({ session }) => session));
    for (const [place, each] of batch.entries()) {
      const transcript = transcripts[place] as Transcript;
      played.push({ ...each, transcript, wrong: wrongIn(scope, each, transcript) });
    }
    const breakdowns = played.flatMap(({ transcript }) => transcript.breakdown?.clause ?? []);
    if (breakdowns.length >= MOST_BREAKDOWNS || breakdowns.includes("engine.timeout")) return undefined;
  }
  return played;
}

/** Plays as many sessions as a run of this budget calls for, and records where each went wrong. */
export async function recordPassed(
  scope: Scope,
  engine: Engine,
  { seed, sessions: budget }: { readonly seed: number; readonly sessions: number },
  clauses: string[],
): Promise<Passed> {
  const hundreds: Passed["hundreds"] = [];
  while (hundreds.length < hundredsFor(budget)) {
    const { sessions, digest } = sessionsOf(scope, { seed, clauses }, hundreds.length);
    const played = await play(scope, engine, sessions);
    if (!played) break;
    const failed = played.flatMap(({ index, wrong }) =>
      wrong ? `${index % 100}:${wrong.at}:${wrong.symptoms.join("+")}` : [],
    );
    hundreds.push({ digest, failed: failed.join(" ") });
  }
  return { rulebook: scope.rulebook.id, seed, clauses, hundreds };
}

/** Whether a session goes wrong sooner than it did, or, if `bySymptom`, in a further way at the same event. */
export function isWorse({ index, wrong }: Played, { hundreds }: Passed, bySymptom: boolean): boolean {
  if (!wrong) return false;
  const failed = hundreds[Math.floor(index / 100)]?.failed ?? "";
  const record = failed.split(" ").find((each) => each.startsWith(`${index % 100}:`));
  const [, at = Infinity, symptoms = ""] = record?.split(":") ?? [];
  const isFurther = wrong.symptoms.some((symptom) => !symptoms.split("+").includes(symptom));
  return wrong.at < Number(at) || (bySymptom && wrong.at === Number(at) && isFurther);
}
