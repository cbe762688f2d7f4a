import type { Answer } from "../../oracles/market/answers.js";
import type { SettingValue } from "../blame/counterfactuals.js";
import type { Engine, Transcript } from "../engine.js";
import { generateAt } from "../generators/session.js";
import { type Expected, expectedFor } from "../judge/expected.js";
import { firstWrong } from "../judge/first-wrong.js";
import type { Scope } from "../scope.js";
import { withStart } from "../shrink/edits.js";

const MOST_SESSIONS = 400;
const LONGEST_SESSION = 100;
const ENOUGH_AGREEMENTS = 25;
/** Each costs a restart. */
const MOST_BREAKDOWNS = 6;

/**
 * Whether an engine follows a setting's value wherever that makes a difference, and not only in the one case that
 * suggested it. Sessions are aimed at the setting's clauses, and each is asked at the first event where it matters.
 */
export async function followsSetting(
  scope: Scope,
  engine: Engine,
  seed: number,
  { name, value }: SettingValue,
): Promise<boolean> {
  const { rulebook } = scope;
  const wanted = (id: string) => rulebook.clauses.get(id)?.settings?.includes(name) ?? false;
  const aimed = { ...scope, wanted };
  let [agreements, misfits, breakdowns] = [0, 0, 0];
  for (let index = 0; index < MOST_SESSIONS && agreements < ENOUGH_AGREEMENTS; index++) {
    const { session, expected } = generateAt(aimed, seed, index);
    if (session.events.length > LONGEST_SESSION) continue;
    const partsAt = (due: readonly Expected[], given: readonly Answer[]) =>
      firstWrong(scope, session, due, given)?.at ?? -1;
    const other = expectedFor(rulebook, withStart(session, { settings: { ...session.start.settings, [name]: value } }));
    const matters = partsAt(
      expected,
      other.map(({ answer }) => answer),
    );
    if (matters < 0) continue;
    const question = { ...session, events: session.events.slice(0, matters + 1) };
    const [{ answers, breakdown }] = (await engine.play([question])) as [Transcript];
    if (breakdown?.clause === "engine.timeout" || (breakdown && ++breakdowns === MOST_BREAKDOWNS)) return false;
    if (breakdown) continue;
    if (partsAt(expected, answers) < 0) return false;
    // An earlier wrong answer is another fault's doing, and says nothing.
    const parts = partsAt(other, answers);
    if (parts < 0) agreements++;
    else if (parts === matters) misfits++;
  }
  // Another fault may spoil the very answer now and then. If most fit neither value, the engine follows neither.
  return misfits <= agreements;
}
