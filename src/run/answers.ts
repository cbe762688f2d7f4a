import { hash } from "node:crypto";
import { type AnswerSums, addAnswers, noAnswers } from "../../properties/triage/answer-digest.js";
import type { AnswerDigests } from "../../reports/model.js";

/** One rulebook's `AnswerSums` as plain JSON, for shards. */
export interface StoredSums {
  readonly byHundred: readonly (readonly [number, string])[];
  readonly reasons: string;
  readonly followUps: string;
}

/** A report keeps a digest for at most this many stretches of each rulebook's sessions, to say where answers differ. */
const MOST_STRETCHES = 40;

const hex = (sum: bigint) => BigInt.asUintN(256, sum).toString(16).padStart(64, "0");
const parsed = (text: string) => BigInt(`0x${text}`);

export const storedSums = ({ byHundred, reasons, followUps }: AnswerSums): StoredSums => ({
  byHundred: [...byHundred].sort(([a], [b]) => a - b).map(([hundred, sum]) => [hundred, hex(sum)]),
  reasons: hex(reasons),
  followUps: hex(followUps),
});

export function addedSums(parts: readonly StoredSums[]): StoredSums {
  const total = noAnswers();
  for (const { byHundred, reasons, followUps } of parts) {
    addAnswers(total, {
      byHundred: new Map(byHundred.map(([hundred, sum]) => [hundred, parsed(sum)])),
      reasons: parsed(reasons),
      followUps: parsed(followUps),
    });
  }
  return storedSums(total);
}

const sha256 = (value: unknown) => hash("sha256", JSON.stringify(value));

/** The digests that a report holds. `sessions` is the budget. */
export function digestsOf(
  rulebooks: readonly { readonly id: string; readonly answers?: StoredSums }[],
  sessions: number,
): { answers: AnswerDigests; followUps: string } {
  const played = rulebooks.flatMap(({ id, answers }) => (answers ? [{ id, ...answers }] : []));
  const hundreds = Math.max(1, Math.ceil(sessions / 100 / MOST_STRETCHES));
  const stretches = played.flatMap(({ id, byHundred }) => {
    const sums = new Map<number, bigint>();
    for (const [hundred, sum] of byHundred) {
      const place = Math.floor(hundred / hundreds);
      sums.set(place, (sums.get(place) ?? 0n) + parsed(sum));
    }
    return [...sums].map(([place, sum]) => ({
      rulebook: id,
      from: place * hundreds * 100 + 1,
      to: Math.min(sessions, (place + 1) * hundreds * 100),
      digest: hex(sum),
    }));
  });
  const reasons = sha256(played.map((each) => each.reasons));
  return {
    answers: { digest: sha256([stretches, reasons]), reasons, stretches },
    followUps: sha256(played.map((each) => each.followUps)),
  };
}
