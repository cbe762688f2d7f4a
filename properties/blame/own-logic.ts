import { breachesOf } from "../judge/judge.js";
import type { Scope } from "../scope.js";
import type { Trial } from "./trial.js";

/**
 * Where a user's rulebook itself breaks the property that an engine has broken, the engine is not at fault. This says
 * so, and how the rulebook can say that it means to.
 */
export function ownLogicHint({ session, expected, failure }: Trial, { rulebook, hello }: Scope): string | undefined {
  if (!rulebook.changes || failure.breaches.length === 0) return undefined;
  const answers = expected.map(({ answer }) => answer);
  const breach = breachesOf(rulebook, session, answers, hello.features).find(
    ({ index, title }) => index === failure.index && failure.breaches.some((each) => each.title === title),
  );
  if (!breach) return undefined;
  const { clause, title, invariant } = breach;
  const fact = `The logic of ${rulebook.id} itself breaks this`;
  if (rulebook.properties?.some((each) => each.title === title))
    return `${fact}, so the flaw is in its rules or in its property.`;
  if (invariant) {
    const isOptional = rulebook.clauses.get(clause)?.needs !== undefined && clause !== "book.replace";
    const way = isOptional ? ` If that is meant, put "${clause}" in \`repeals\` and write a clause in its place.` : "";
    return `${fact}, which holds in any order book, even where its clause is amended.${way}`;
  }
  const instructed = session.events.flatMap((event) =>
    event.type === "order" ? Object.keys(event.instructions ?? {}) : [],
  );
  const [name] = instructed;
  const exempting =
    name === undefined ? "" : `define the instruction as ${name}: { terms, exemptFrom: ["${clause}"] }, or `;
  return `${fact}. If that is meant, say so: ${exempting}put "${clause}" in \`amends\` to change it for all orders.`;
}
