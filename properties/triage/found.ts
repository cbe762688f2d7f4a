import type { Counterexample } from "./counterexample.js";
import { type Fingerprint, fingerprintOf, joined, type Ties } from "./fingerprint.js";

/** The best counterexample of one kind. */
export interface Found {
  readonly counterexample: Counterexample;
  readonly fingerprint: Fingerprint;
  /** The number of the first session that gave this kind. */
  readonly index: number;
  /** The clauses whose properties were broken in the sessions that did. */
  readonly breaks: readonly string[];
}

const STRENGTH = { filed: 0, published: 1, assumed: 2 };

/** A defect before a difference, filed text before the rest, one that is explained, and then the shorter. */
function isBetter(a: Counterexample, b: Counterexample): boolean {
  const rank = ({ severity, basis, differences, breaches, sessions }: Counterexample) => [
    Number(severity !== "defect"),
    STRENGTH[basis],
    Number(differences.length + breaches.length === 0 && sessions.length === 1),
    sessions.reduce((length, { events }) => length + events.length, 0),
  ];
  const [own, other] = [rank(a), rank(b)];
  const place = own.findIndex((value, at) => value !== other[at]);
  return (own[place] ?? 0) < (other[place] ?? 0);
}

/** One rulebook's counterexamples, by the key of their fingerprint. */
export class FoundCases {
  private readonly kinds = new Map<string, Found>();

  get size(): number {
    return this.kinds.size;
  }

  all(): Found[] {
    return [...this.kinds.values()];
  }

  has(counterexample: Counterexample): boolean {
    return this.kinds.has(fingerprintOf(counterexample).key);
  }

  casesOf(key: string): number {
    return this.kinds.get(key)?.fingerprint.cases ?? 0;
  }

  hasDefect(clause: string): boolean {
    return this.all().some(
      ({ counterexample: { severity, breaches } }) =>
        severity === "defect" && breaches.some((breach) => breach.clause === clause),
    );
  }

  add(counterexample: Counterexample, index: number, ties?: Ties): string {
    const fingerprint = fingerprintOf(counterexample, ties);
    const fresh: Found = { counterexample, fingerprint, index, breaks: [] };
    const known = this.kinds.get(fingerprint.key);
    const [shown, other] = known && !isBetter(counterexample, known.counterexample) ? [known, fresh] : [fresh, known];
    this.kinds.set(fingerprint.key, {
      counterexample: shown.counterexample,
      fingerprint: other ? joined(shown.fingerprint, other.fingerprint) : fingerprint,
      index: Math.min(index, known?.index ?? index),
      breaks: known?.breaks ?? [],
    });
    return fingerprint.key;
  }

  alsoBreaks(key: string, clauses: readonly string[]): void {
    this.change(key, ({ breaks }) => ({ breaks: [...new Set([...breaks, ...clauses])] }));
  }

  /** Counts failures that were not shrunk, since they look like some that were of this kind. */
  presume(key: string, failures: number): void {
    this.change(key, ({ fingerprint }) => ({
      fingerprint: { ...fingerprint, failures: fingerprint.failures + failures },
    }));
  }

  /** Puts a kind down to a cause that came to light later. */
  fold(key: string, cause: string): void {
    this.change(key, ({ fingerprint }) => ({ fingerprint: { ...fingerprint, cause } }));
  }

  private change(key: string, change: (found: Found) => Partial<Found>): void {
    const found = this.kinds.get(key);
    if (found) this.kinds.set(key, { ...found, ...change(found) });
  }
}
