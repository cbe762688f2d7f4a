import type { Basis } from "../oracles/clause.js";
import type { Answer, BookRow, ObligationStatus } from "../oracles/market/answers.js";
import type { Event, Side, Start } from "../oracles/market/events.js";
import type { Settings } from "../oracles/market/settings.js";
import type { Time } from "../oracles/market/time.js";

/** The result of a run, an audit or a merge. It is `report.json` as it stands, and every renderer's only input. */
export interface RunResult {
  readonly format: 1;
  /** The version of bookcheck that wrote it. */
  readonly bookcheck: string;
  readonly command: "run" | "audit" | "fuzz";
  readonly verdict: "pass" | "fail" | "inconclusive";
  /** Why a pass is less than full conformance, one sentence each: waivers, departures, a narrowed scope. */
  readonly qualifications: readonly string[];
  /** True only for a pass with no qualifications. */
  readonly fullConformance: boolean;
  /** The run was cut short, so the verdict is never a pass. */
  readonly interrupted: boolean;
  /** No engine was named, so the reference was checked against itself. That is never full conformance. */
  readonly selfCheck?: boolean;
  /** Zero for an audit, which generates nothing. */
  readonly seed: number;
  readonly engine: EngineFacts;
  readonly scope: Scope;
  readonly totals: { readonly sessions: number; readonly events: number };
  readonly clauses: readonly ClauseResult[];
  /** Failures that no baseline entry covers, defects first. */
  readonly findings: readonly Finding[];
  /** Failures that the baseline knows. */
  readonly waived: readonly Waived[];
  /** Baseline entries whose saved case now passes. */
  readonly stale: readonly Stale[];
  /** From an audit of a trace with market makers. */
  readonly quoting?: readonly QuotingTime[];
  /** From an audit of a FIX log. */
  readonly log?: LogFacts;
  /** Reports of release 0.1.0 have neither of these, and only a run has `answers`. */
  readonly tested?: Tested;
  readonly answers?: AnswerDigests;
  /** How it was carried out. This is the only part that differs between two runs with one seed, sharded or not. */
  readonly timings: {
    readonly startedAt: string;
    readonly durationMs: number;
    /** How many shards were merged. */
    readonly shards?: number;
    /** A digest of the answers to whatever was played because of a failure. Each shard follows up its own. */
    readonly followUps?: string;
  };
}

/** What was tested, and all that was given to the run beyond its `scope` and `seed`. */
export interface Tested {
  /** The command, module or address, with any secret masked. A self-check and an audit have none. */
  readonly engine?: string;
  readonly adapter?: string;
  readonly fix?: string;
  /** The files and folders that the user named as the engine's build. */
  readonly build: readonly FileDigest[];
  /** Each `--rulebook`: an id, or a file. Empty for all that the engine declares. */
  readonly rulebooks: readonly (string | FileDigest)[];
  readonly declaredRulebooks: readonly string[];
  /** The config's `declare`, and those keys of its `fixSession` that decide what is sent. */
  readonly declare?: Readonly<Record<string, unknown>>;
  readonly fixSession?: Readonly<Record<string, unknown>>;
  /** Absent where they were invented. */
  readonly securities?: Start<string>["securities"];
  /** The baseline's entries, each with the text of its case. */
  readonly baseline?: readonly Readonly<Record<string, unknown>>[];
  /** The baseline's record of how far the engine got in some sessions. */
  readonly baselinePassed?: readonly Readonly<Record<string, unknown>>[];
  readonly bail?: boolean;
  readonly audited?: readonly FileDigest[];
}

export interface FileDigest {
  readonly path: string;
  readonly sha256: string;
  /** For a folder, how many files it holds. */
  readonly files?: number;
}

/** The engine's answers to the generated sessions. */
export interface AnswerDigests {
  /** Of all that follows. */
  readonly digest: string;
  /** Of the reasons that it gave for rejections. */
  readonly reasons: string;
  /** Of everything else, for each stretch of sessions, counted from 1. */
  readonly stretches: readonly {
    readonly rulebook: string;
    readonly from: number;
    readonly to: number;
    readonly digest: string;
  }[];
}

export interface EngineFacts {
  readonly name: string;
  readonly version: string;
  readonly features: readonly string[];
  /** Every setting as it was checked: the engine's own value, or else the default. */
  readonly settings: Settings;
  /** The names of the settings that the engine declared. */
  readonly declared: readonly string[];
  /** The limits that it declared, as in `hello`. Nothing beyond them was sent. */
  readonly tick?: string;
  readonly maxPrice?: string;
  readonly maxQty?: number;
  readonly without?: readonly (readonly [string, string])[];
  /** The fields and settings that a config declared, in place of the engine's own word. */
  readonly overridden?: readonly string[];
}

export interface Scope {
  readonly rulebooks: readonly string[];
  /** The `--clause` globs. Empty for every clause. */
  readonly clauses: readonly string[];
  /** `filed` judges by the filed text alone. */
  readonly basis: "all" | "filed";
  /** The budget: sessions for each rulebook. Zero where there is none. */
  readonly sessions: number;
  readonly shard?: { readonly index: number; readonly of: number };
  /** Differences did not fail the run. */
  readonly failOn?: "defect";
  /** The file that was audited. */
  readonly trace?: string;
}

export type ClauseStatus = "pass" | "fail" | "departs" | "unexercised" | "unsupported" | "unchecked" | "not-testable";

export interface ClauseResult {
  readonly id: string;
  readonly rulebook: string;
  readonly basis: Basis;
  readonly status: ClauseStatus;
  /** Events at which the clause decided an outcome that was observed. */
  readonly hits: number;
  readonly citation: string;
  readonly rule: string;
  /** The status is `fail`, but the baseline knows every failure under it. */
  readonly waived?: boolean;
  /** Why it is unsupported, not testable or departed from, or why its hits are not enough for a pass. */
  readonly reason?: string;
}

export interface Finding {
  readonly clause: string;
  readonly rulebook: string;
  /**
   * A defect breaks filed text, or something that no honest design breaks. Anything else is a difference from our
   * model. Reports that were written before this and `summary` existed have neither.
   */
  readonly severity?: "defect" | "difference";
  /** What the engine did wrong, in one sentence. */
  readonly summary?: string;
  /** What the failure cannot do without, in words. Absent where no experiment could be made, as in an audit. */
  readonly trigger?: string;
  /** `filed` only where the filed text itself is broken. */
  readonly basis: Basis;
  /** The case's lines after its first `start`. */
  readonly events: number;
  /** The case file, relative to the report's folder. */
  readonly case: string;
  /** Findings with one key are the same fault, seen under different rulebooks. */
  readonly key: string;
  /** What the failure needs and how it shows, once for each way in which it was seen. A baseline matches on these. */
  readonly fingerprints: readonly string[];
  readonly citation: string;
  readonly rule: string;
  /** The title of the property that is broken. Absent if only the comparison with the reference objects. */
  readonly property?: string;
  /** Other clauses whose properties the same fault breaks. */
  readonly alsoBreaks: readonly string[];
  /** A case for each further invariant that it breaks, relative to the report's folder. */
  readonly otherCases?: readonly { readonly clause: string; readonly case: string }[];
  /** What differs at the last event, one short phrase each. */
  readonly differences: readonly { readonly expected: string; readonly actual: string }[];
  /** A setting under whose other value the reference answers as the engine did. */
  readonly setting?: { readonly name: string; readonly value: string };
  /** One more sentence of diagnosis: "It answers as if the order had no postOnly." */
  readonly hint?: string;
  /** For a crash, hang or malformed reply. */
  readonly breakdown?: { readonly message: string; readonly line?: string; readonly stderr?: string };
  /** In an audit, how many events or orders showed it. */
  readonly occurrences?: number;
  /** For a finding in one order's FIX messages, those messages, each after its place in the log. It has no sessions. */
  readonly messages?: readonly string[];
  /** The case. The failure is at the last step of the last session. */
  readonly sessions: readonly Story[];
  /** The reference's answer to the last event. */
  readonly expected: Answer<string>;
  /** The session, counted from 1, in which it first showed. */
  readonly firstSession: number;
  /** The shell command that replays it, quoted and ready to paste. */
  readonly replay: string;
}

export interface Story {
  readonly start: Start<string>;
  readonly steps: readonly StoryStep[];
}

export interface StoryStep {
  readonly event: Event<string>;
  /** The engine's answer. Absent where it broke down. */
  readonly answer?: Answer<string>;
  /** The reference's book and NBBO after the event. */
  readonly book: readonly BookRow<string>[];
  readonly nbbo: readonly { readonly symbol: string; readonly bid: string | null; readonly ask: string | null }[];
  /** The event's line in an audited file. */
  readonly line?: number;
  /** The file of that line, where several were audited. */
  readonly file?: string;
}

export interface LogFacts {
  /** Whose orders the log holds: all of a venue's, one firm's, or only the reports on some. */
  readonly kind: "venue" | "firm" | "drop-copy";
  readonly messages: number;
  /** What was not judged in full, the most frequent cause first. */
  readonly unjudged: readonly Unjudged[];
}

export interface Unjudged {
  readonly unit: "line" | "event" | "report";
  readonly count: number;
  readonly reason: string;
  /** Where it first happened, as `file:line`. */
  readonly first: string;
}

export interface Waived {
  readonly reason: string;
  readonly finding: Finding;
}

export interface Stale {
  readonly clause: string;
  readonly rulebook: string;
  readonly reason: string;
}

/** How one firm spent the trading day on one side of one security. */
export interface QuotingTime {
  readonly date: string;
  readonly firm: string;
  readonly symbol: string;
  readonly side: Side;
  readonly durationNs: Readonly<Record<Exclude<ObligationStatus, "off">, number>>;
  readonly breaches: readonly { readonly from: Time; readonly to: Time }[];
}

/** The result of `bookcheck diff`. */
export interface DiffResult {
  readonly format: 1;
  readonly bookcheck: string;
  readonly seed: number;
  /** The two sides, as the user named them. */
  readonly a: string;
  readonly b: string;
  readonly totals: { readonly sessions: number; readonly events: number };
  /** Each distinct way in which they part, the most frequent first. */
  readonly differences: readonly Parting[];
}

export interface Parting {
  /** The clauses involved, the decisive one first. */
  readonly clauses: readonly { readonly id: string; readonly rule: string }[];
  /** The pieces of a user's rulebook that bring it about: "the parameter tick". */
  readonly changes?: readonly string[];
  /** The side that rejects the order, where the whole difference is that it lacks a user's instruction or kind. */
  readonly rejectedBy?: "a" | "b";
  /** The side that lacks some of a user's instructions or kinds, and that was sent the same orders without them. */
  readonly without?: { readonly side: "a" | "b"; readonly features: readonly string[] };
  /** Sessions in which it arose. */
  readonly sessions: number;
  /** A's properties that B breaks in this example. */
  readonly breaks: readonly { readonly clause: string; readonly title: string }[];
  /** A minimal example. The sides agree until its last step, unless that needs an order which only one side accepts. */
  readonly start: Start<string>;
  readonly steps: readonly { readonly event: Event<string>; readonly a: Answer<string>; readonly b: Answer<string> }[];
  /** What differs at the last step, one short phrase each. */
  readonly differences: readonly { readonly a: string; readonly b: string }[];
  /** The example as a case file that expects A's answer, or B's if A went `without`, relative to the report's folder. */
  readonly case: string;
}
