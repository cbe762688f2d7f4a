import type { Security, Session } from "../../oracles/market/events.js";
import { checksOf } from "../checks.js";
import type { Scope } from "../scope.js";
import { mapEvents, omit, withoutFact, withStart } from "./edits.js";
import type { Pass } from "./removals.js";

export const plainerStart = (scope: Scope): Pass =>
  function* (session) {
    const { start } = session;
    for (const security of start.securities.length > 1 ? start.securities : []) yield onlyIn(session, security);
    for (const name of Object.keys(start.settings ?? {})) {
      if (name in scope.hello.settings) continue;
      const settings = omit(start.settings ?? {}, name);
      yield Object.keys(settings).length > 0
        ? withStart(session, { settings })
        : { ...session, start: omit(start, "settings") };
    }
    if (start.close !== undefined) yield { ...session, start: omit(start, "close") };
    if (start.date !== scope.rulebook.date) yield withStart(session, { date: scope.rulebook.date });
    // The securities of a test system are what they are.
    if (!scope.securities) yield* plainerSecurities(session, scope);
  };

/** Moves everything into one security. */
function onlyIn(session: Session, security: Security): Session {
  const { symbol } = security;
  return mapEvents(withStart(session, { securities: [security] }), (event) => {
    if ("symbols" in event) return { ...event, symbols: event.symbols.length > 0 ? [symbol] : [] };
    return "symbol" in event ? { ...event, symbol } : event;
  });
}

function* plainerSecurities(session: Session, { rulebook }: Scope): Iterable<Session> {
  const families = checksOf(rulebook).flatMap(({ shrinking }) => shrinking ?? []);
  for (const field of new Set(session.start.securities.flatMap((security) => Object.keys(omit(security, "symbol"))))) {
    if (!families.some((family) => family.keepsFact?.(field, session))) yield withoutFact(session, field);
  }
  for (const family of families) yield* family.plainerSecurities?.(session) ?? [];
}

/** The families' own passes. */
export const familyPasses = (scope: Scope): Pass[] =>
  checksOf(scope.rulebook).flatMap(({ shrinking }) => shrinking?.passes?.(scope) ?? []);
