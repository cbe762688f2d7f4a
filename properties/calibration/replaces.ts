import { dollars } from "../../oracles/market/price.js";
import { basisIn } from "../../oracles/rulebook.js";
import { missingFor } from "../scope.js";
import { type Conclusion, cutAfter, unexplained } from "./conclusion.js";
import { type Interview, isRejected } from "./interview.js";
import { buy, cancel, replace, type Step, sell } from "./question.js";
import { bothWays } from "./reshape.js";

// In each of these the replace is the third event.
const changing = (...changes: Parameters<typeof replace>[1][]): Step[][] =>
  changes.flatMap((change) =>
    ["10.05", "10.00"].map((offer) => [
      ...[buy("a", 500, "10.00"), sell("b", 100, offer), replace("a", change)],
      ...[sell("c", 100, "9.98"), cancel("a")],
    ]),
  );

export const DECREASES = changing({ qty: 300 }, { qty: 499 });
export const OTHER_REPLACES = changing(
  { qty: 600 },
  { price: dollars("9.99") },
  { price: dollars("10.05") },
  { qty: 300, price: dollars("10.01") },
);

/** An engine that declares `replace`, but cleanly refuses all except a smaller size, has `reduce`. */
export async function findReduce(interview: Interview): Promise<Conclusion[]> {
  const { hello, scopes } = interview;
  if (!hello.features.includes("replace")) return [];
  const ask = (sessions: Step[][]) =>
    interview.ask(
      scopes.flatMap((scope) => sessions.flatMap(bothWays).flatMap((steps) => interview.pose({ steps }, scope) ?? [])),
    );
  const others = await ask(OTHER_REPLACES);
  const refused = others.find((each) => isRejected(each, 2) && !interview.agrees(each));
  if (!refused) return [];
  const decreases = await ask(DECREASES);
  const listed = (remark: string) => [unexplained(interview, "replace", remark, refused)];
  if (
    !others.every((each) => interview.refusesCleanly(each, 2)) ||
    !decreases.every((each) => interview.agrees(each))
  ) {
    return listed("The engine refuses some replaces, but not just those that do more than lower the size.");
  }
  const kept = hello.features.filter((feature) => !["replace", "replace-terms", "reduce"].includes(feature));
  const features = [...kept, "reduce"];
  const filed = scopes.flatMap(({ rulebook }) =>
    [...rulebook.clauses.values()].filter((clause) => basisIn(rulebook, clause) === "filed"),
  );
  const lost = filed.find(
    (clause) => missingFor(clause, { ...hello, features }).length > missingFor(clause, hello).length,
  );
  if (lost)
    return listed(`The engine only lets a replace lower the size, but the filed text of ${lost.id} allows more.`);
  interview.learn({ features });
  const evidence = [...decreases.slice(0, 1), refused].map((each) => cutAfter(each, 2));
  return [{ outcome: "declared", subject: "features", value: "reduce in place of replace", evidence }];
}
