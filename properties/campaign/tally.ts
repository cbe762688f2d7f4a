import type { Session } from "../../oracles/market/events.js";
import type { Transcript } from "../engine.js";

/** A session that failed, kept for shrinking. */
export interface Lead {
  /** Failures that look alike share one, and only the best lead of each is followed. */
  readonly signature: string;
  /** The session's number. */
  readonly index: number;
  /** Cut off at the failure. */
  readonly session: Session;
  /** What the engine answered then, in case it never does so again. */
  readonly transcript: Transcript;
  /** What to hold fixed while shrinking. */
  readonly held:
    | { readonly by: "failure"; readonly symptom: string }
    | { readonly by: "breakdown" }
    | { readonly by: "relation"; readonly clause: string };
}

/** What some sessions under one rulebook showed. Tallies add up to the same whoever played which session. */
export interface Tally {
  sessions: number;
  events: number;
  /** Crashes and malformed replies, and hangs. */
  breakdowns: number;
  timeouts: number;
  readonly hits: Map<string, number>;
  readonly leads: Map<string, Lead>;
}

export const emptyTally = (): Tally => ({
  sessions: 0,
  events: 0,
  breakdowns: 0,
  timeouts: 0,
  hits: new Map(),
  leads: new Map(),
});

export interface Ranked {
  readonly signature: string;
  readonly index: number;
  readonly length: number;
}

/** A shorter session shrinks sooner and has less room for a second fault. */
const byRank = (a: Ranked, b: Ranked): number =>
  a.length - b.length || a.index - b.index || Number(a.signature > b.signature) - Number(a.signature < b.signature);

const MOST_LEADS = 120;
const MOST_BREAKDOWN_LEADS = 2;

/** The best of each signature, best first, up to a limit. Choosing from each shard's choice gives the same. */
export function choose<T>(candidates: readonly T[], rank: (candidate: T) => Ranked): T[] {
  const seen = new Set<string>();
  let breakdowns = 0;
  return candidates
    .toSorted((a, b) => byRank(rank(a), rank(b)))
    .filter((candidate) => seen.size < seen.add(rank(candidate).signature).size)
    .filter((candidate) => !rank(candidate).signature.startsWith("breakdown ") || ++breakdowns <= MOST_BREAKDOWN_LEADS)
    .slice(0, MOST_LEADS);
}

export const rankOf = ({ signature, index, session }: Lead): Ranked => ({
  signature,
  index,
  length: session.events.length,
});

export function addLead(tally: Tally, lead: Lead): void {
  const known = tally.leads.get(lead.signature);
  if (!known || byRank(rankOf(lead), rankOf(known)) < 0) tally.leads.set(lead.signature, lead);
}

export function addTally(total: Tally, part: Tally): void {
  total.sessions += part.sessions;
  total.events += part.events;
  total.breakdowns += part.breakdowns;
  total.timeouts += part.timeouts;
  for (const [clause, hits] of part.hits) total.hits.set(clause, (total.hits.get(clause) ?? 0) + hits);
  for (const lead of part.leads.values()) addLead(total, lead);
}

/** Each breakdown costs a restart and each hang a timeout, so past these a run gives up to end in bounded time. */
const MOST_BREAKDOWNS = 20;
export const MOST_TIMEOUTS = 2;

export const isBrokenDown = (tally: Tally): boolean =>
  tally.breakdowns >= MOST_BREAKDOWNS || tally.timeouts >= MOST_TIMEOUTS;
