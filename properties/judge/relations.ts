import type { Clause } from "../../oracles/clause.js";
import type { Answer, Report } from "../../oracles/market/answers.js";
import { type Event, type Session, viewsOf } from "../../oracles/market/events.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import type { Scope } from "../scope.js";
import { compare } from "./compare.js";
import type { Difference } from "./difference.js";
import { symbolsIn } from "./judge.js";

/** A second session that must be answered as the first was. */
export interface Twin {
  readonly session: Session;
  /** The first session's answers, as they should appear in the twin. */
  translate(answers: readonly Answer[]): Answer[];
}

/** A metamorphic check. It needs no oracle, so it holds however the engine reads the rules. */
export interface Relation extends Pick<Clause, "id"> {
  /** Undefined if the session cannot show it. */
  twinOf(session: Session): Twin | undefined;
}

const ID_FIELDS = ["id", "maker", "taker"];

function renamed<T extends object>(value: T, rename: (id: string) => string): T {
  const copy = { ...value } as Record<string, unknown>;
  for (const field of ID_FIELDS) if (typeof copy[field] === "string") copy[field] = rename(copy[field]);
  return copy as T;
}

export const withIds = ({ start, events }: Session, rename: (id: string) => string): Session => ({
  start,
  events: events.map((event) => renamed(event, rename)),
});

export const idsIn = ({ events }: Session): string[] => [
  ...new Set(events.flatMap((event) => ("id" in event ? event.id : []))),
];

function renamingTwin(session: Session): Twin {
  // The new ids sort the other way round. Some are numbers, and some differ only in case or by a suffix.
  const ids = idsIn(session);
  const suffixes = session.events.length % 2 === 0 ? [""] : ["x0", "x", "X"];
  const spell = (index: number) => `${9_000 - Math.floor(index / suffixes.length)}${suffixes[index % suffixes.length]}`;
  const names = new Map(ids.map((id, index) => [id, spell(index)]));
  const rename = (id: string) => names.get(id) ?? id;
  const translate = ({ reports, book, depth }: Answer) => ({
    reports: reports.map((report) => renamed(report, rename)),
    book: book?.map((row) => renamed(row, rename)),
    depth,
  });
  return { session: withIds(session, rename), translate: (answers) => answers.map(translate) };
}

function idleTwin({ start, events }: Session): Twin {
  const hasClock =
    events.some((event) => !("id" in event) && event.type !== "restart") &&
    rulebookNamed(start.rulebook)?.events.has("clock") !== false;
  const idle = ({ time }: Event, index: number): [Event, Report[]] => {
    const id = `none${index}`;
    return hasClock && index % 2 === 0
      ? [{ type: "clock", time }, []]
      : [{ type: "cancel", time, id }, [{ type: "rejected", id }]];
  };
  return {
    session: { start, events: events.flatMap((event, index) => [event, idle(event, index)[0]]) },
    translate: (answers) =>
      answers.flatMap((answer, index) => [answer, { reports: idle(events[index] as Event, index)[1] }]),
  };
}

/** No time passes at these restarts, so nothing falls due at one. */
const restartTwin = ({ start, events }: Session): Twin => ({
  session: { start, events: events.flatMap((event): Event[] => [event, { type: "restart", time: event.time }]) },
  translate: (answers) => answers.flatMap((answer) => [answer, { reports: [] }]),
});

function isolationTwin(session: Session): Twin | undefined {
  const [kept, dropped] = session.start.securities;
  if (!kept || !dropped) return undefined;
  const symbolOf = symbolsIn(session);
  // Where a finished order's id may be used again, an id no longer tells which security a report is about.
  const sharesId = session.events.some((event) => event.type === "order" && symbolOf(event.id) !== event.symbol);
  const { rulebook, settings } = session.start;
  const idReuse = settings?.idReuse ?? rulebookNamed(rulebook)?.vocabulary.defaultSettings.idReuse;
  if (sharesId && idReuse !== "never") return undefined;
  const belongs = (value: Event | Report) => {
    const id = "id" in value ? value.id : "maker" in value ? value.maker : undefined;
    const symbol = id === undefined ? (value as { symbol?: string }).symbol : symbolOf(id);
    return symbol === undefined || symbol === kept.symbol;
  };
  // A rejected request stands in for each event that goes, so that time passes just as it did.
  const standIn = (index: number) => `none${index}`;
  const alone = (event: Event, index: number): Event => {
    if ("symbols" in event) return { ...event, symbols: event.symbols.filter((symbol) => symbol === kept.symbol) };
    const strays = "symbol" in event && event.symbol === dropped.symbol;
    return belongs(event) && !strays
      ? event
      : { type: "cancel", time: event.time, id: standIn(index), ...viewsOf(event) };
  };
  const events = session.events.map(alone);
  const translate = ({ reports, book, depth }: Answer, index: number): Answer => {
    const event = events[index];
    const refusal: Report[] =
      event?.type === "cancel" && event.id === standIn(index) ? [{ type: "rejected", id: event.id }] : [];
    return {
      reports: [...reports.filter(belongs), ...refusal],
      book: book?.filter(({ symbol }) => symbol === kept.symbol),
      depth: depth?.filter(({ symbol }) => symbol === kept.symbol),
    };
  };
  return {
    session: { start: { ...session.start, securities: [kept] }, events },
    translate: (answers) => answers.map(translate),
  };
}

/** Its clause is the rulebook's, since it has properties too. */
export const RESTARTING: Relation = { id: "engine.restart", twinOf: restartTwin };

export const RELATIONS: readonly (Relation & Clause)[] = [
  {
    id: "engine.repeat",
    rule: "A `start` wipes all state, so a session gets the same answers whatever the process played before it.",
    twinOf: (session) => ({ session, translate: (answers) => [...answers] }),
  },
  { id: "engine.renaming", rule: "How order ids are spelled changes nothing.", twinOf: renamingTwin },
  {
    id: "engine.idle",
    rule: "A `clock` event with no timer due, or a rejected request, changes nothing.",
    twinOf: idleTwin,
  },
  { id: "engine.isolation", rule: "What happens in one security changes nothing in another.", twinOf: isolationTwin },
];

/** The first event of a twin that is not answered as the first session's answers say it should be. */
export function firstBreak(
  twin: Twin,
  answers: { readonly first: readonly Answer[]; readonly twin: readonly Answer[] },
  scope: Scope,
): { index: number; differences: Difference[] } | undefined {
  const symbolOf = symbolsIn(twin.session);
  const due = twin.translate(answers.first);
  for (let index = 0; index < Math.min(due.length, answers.twin.length); index++) {
    const differences = compare(
      twin.session.events[index] as Event,
      due[index] as Answer,
      answers.twin[index] as Answer,
      scope,
      symbolOf,
    );
    if (differences.length > 0) return { index, differences };
  }
  return undefined;
}
