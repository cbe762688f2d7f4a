// The part of the `restart` and `depth` features in following answers, shrinking and blaming.

import { type Event, viewsOf } from "../../oracles/market/events.js";
import { watchRestarts } from "../engine/restart.js";
import type { Observing } from "../evidence/observer.js";
import type { Blaming } from "../family.js";
import { isOfDepth } from "../judge/compare-depth.js";
import type { Scope } from "../scope.js";
import { omit, withEvent } from "../shrink/edits.js";
import type { Pass } from "../shrink/removals.js";
import { witnessDepth } from "./depth.js";

export const OBSERVING: Observing = {
  watch(observer) {
    if (!observer.features.has("depth") && !observer.features.has("restart")) return undefined;
    const afterRestart = watchRestarts(observer);
    return {
      ended() {
        afterRestart();
        witnessDepth(observer);
      },
    };
  },
};

/** Asks for no depth, or else for one, as early as it is wrong. */
export const lessDepth = ({ hello }: Scope): Pass =>
  function* (session) {
    const { start, events } = session;
    if (!events.some(({ depth }) => depth)) return;
    const bare = events.map((event) => omit(event, "depth"));
    yield { start, events: bare };
    const views = viewsOf({ depth: true, book: hello.features.includes("book") });
    for (const [index, event] of bare.entries())
      yield { start, events: [...bare.slice(0, index), { ...event, ...views }] };
  };

/** A restart that only lets time pass gives way to the clock. */
export const clockForRestart = ({ rulebook }: Scope): Pass =>
  function* (session) {
    if (!rulebook.events.has("clock")) return;
    for (const [index, event] of session.events.entries()) {
      if (event.type === "restart") yield withEvent(session, index, { ...event, type: "clock" } as Event);
    }
  };

/**
 * Without a book, the depth is the only sight of what an engine displays. If its reports allow that depth, the fault
 * is likelier in the rule that has just placed an order.
 */
export const clauseBehindDepth: Blaming["decides"] = ({ expected, failure }, { symptom }) => {
  if (!isOfDepth(symptom)) return undefined;
  const isProven = failure.breaches.some(({ clause }) => clause === "book.depth");
  return (!isProven && expected.at(-1)?.notes.findLast(({ latent }) => latent)?.clause) || "book.depth";
};
