import type { ClauseResult, Finding, Waived } from "../../reports/model.js";
import { count, fewOf } from "../../reports/phrases.js";
import type { Outcome } from "./outcome.js";

interface Judged {
  readonly clauses: readonly ClauseResult[];
  readonly lost: readonly ClauseResult[];
  readonly waived: readonly Waived[];
  /** The differences that `--fail-on defect` lets pass. */
  readonly tolerated: readonly Finding[];
  /** Some failure was blamed on a clause outside the scope. */
  readonly ignored: boolean;
}

const idsOf = (clauses: readonly ClauseResult[]) => [...new Set(clauses.map(({ id }) => id))];
const faultsIn = (findings: readonly Finding[]) => new Set(findings.map(({ key }) => key)).size;

/** Why a result is less than full conformance, one sentence each. */
export function qualificationsOf(outcome: Outcome, { clauses, lost, waived, tolerated, ignored }: Judged): string[] {
  const { scope, rulebooks, known } = outcome;
  const withStatus = (status: string) => idsOf(clauses.filter((each) => each.status === status));
  const [departed, unsupported, unchecked] = [
    withStatus("departs"),
    withStatus("unsupported"),
    withStatus("unchecked"),
  ];
  const abandoned = rulebooks.filter(({ gaveUp }) => gaveUp).map(({ id }) => id);
  const takenOn = new Set(
    rulebooks.flatMap(({ takenOn = {} }) => Object.entries(takenOn).map((each) => each.join("="))),
  );
  return [
    outcome.selfCheck,
    outcome.interrupted && "The run was interrupted, so this report is partial.",
    outcome.bailed && "The run stopped at its first finding, as --bail asks, so there may be others.",
    abandoned.length > 0 &&
      `The engine broke down so often that sessions were left unplayed under ${abandoned.join(", ")}.`,
    tolerated.length > 0 &&
      `${count(faultsIn(tolerated), "difference")} from our model did not fail the run, as --fail-on defect asks.`,
    waived.length > 0 &&
      `The baseline waives ${count(faultsIn(waived.map(({ finding }) => finding)), "known failure")}.`,
    ...known.map(({ unreplayed }) => unreplayed),
    takenOn.size > 0 &&
      `The engine answers as if it declared ${[...takenOn].join(" and ")}, so the rest of the run was judged that way. If that is meant, declare it: \`bookcheck calibrate\` can write it down.`,
    lost.length > 0 &&
      `Other failures spoilt most of the sessions for ${idsOf(lost).join(", ")}, so there is too little evidence for a pass there.`,
    departed.length > 0 && `The engine declares that it departs from the filed text of ${departed.join(", ")}.`,
    unsupported.length > 0 && `${count(unsupported.length, "clause")} could not be checked, for lack of a feature.`,
    unchecked.length > 0 &&
      `${count(unchecked.length, "changed or new clause was", "changed or new clauses were")} not checked, for lack of a property: ${fewOf(unchecked).join(", ")}.`,
    ...(outcome.caveats ?? []),
    scope.clauses.length > 0 && `Only the clauses that match ${scope.clauses.join(", ")} were checked.`,
    ignored && "Some sessions failed under clauses outside that scope. A run without --clause shows them.",
    scope.basis === "filed" && "Only the filed text was checked: no published or assumed rule was.",
    scope.shard && `This is shard ${scope.shard.index} of ${scope.shard.of}. The verdict is that of the merged shards.`,
  ].filter((text) => typeof text === "string");
}
