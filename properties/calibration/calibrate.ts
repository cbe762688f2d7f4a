import type { Settings } from "../../oracles/market/settings.js";
import type { Engine, Hello } from "../engine.js";
import type { Scope } from "../scope.js";
import type { Conclusion } from "./conclusion.js";
import { Interview } from "./interview.js";
import { findMaxPrice, findMaxQty, findPlain, findTick, type Plain } from "./limits.js";
import { findMishandled, findMixtures } from "./mixtures.js";
import { findReduce } from "./replaces.js";
import { findSettings } from "./settings.js";
import { suggest } from "./suggestions.js";

export interface Calibration {
  /** The fields to lay over the engine's hello. `settings` holds only those that were found to be otherwise. */
  readonly declarations: Partial<Hello>;
  readonly conclusions: readonly Conclusion[];
  readonly questions: number;
}

interface Options {
  /** The settings in the engine's own hello, before any config overrode them. */
  readonly claimed?: Partial<Settings>;
  /** Whether to try the features that the engine does not declare. */
  readonly suggests?: boolean;
}

/**
 * Asks an engine short questions, and works out what it should declare. Limits come first, so that the later questions
 * can keep within them.
 */
export async function calibrate(
  engine: Engine,
  scopes: readonly Scope[],
  { claimed = engine.hello.settings, suggests = true }: Options = {},
): Promise<Calibration> {
  const interview = new Interview(engine, scopes);
  const plain = await findPlain(interview);
  const conclusions = "outcome" in plain ? [plain] : await inquire(interview, plain, claimed);
  if (suggests && !("outcome" in plain)) conclusions.push(...(await suggest(interview)));
  const declared = new Set(conclusions.filter(({ outcome }) => outcome === "declared").map(({ subject }) => subject));
  const only = (values: object) => Object.fromEntries(Object.entries(values).filter(([name]) => declared.has(name)));
  const settings = only(interview.hello.settings);
  const declarations = { ...only(interview.hello), ...(Object.keys(settings).length > 0 && { settings }) };
  return { declarations, conclusions, questions: interview.questions };
}

async function inquire(interview: Interview, plain: Plain, claimed: Partial<Settings>): Promise<Conclusion[]> {
  const limits = [
    await findTick(interview, plain),
    await findMaxQty(interview, plain),
    await findMaxPrice(interview, plain),
    ...(await findReduce(interview)),
  ];
  // Settings decide which orders are valid, and a refused mixture may in turn have spoilt a question about a setting.
  const given = interview.hello.settings;
  let settings = await findSettings(interview, claimed);
  const { conclusions: mixtures, taken } = await findMixtures(interview);
  if (mixtures.some(({ outcome }) => outcome === "declared")) {
    interview.learn({ settings: given });
    settings = await findSettings(interview, claimed);
  }
  const found = [...limits, ...mixtures, ...settings];
  return [...found, ...(await findMishandled(interview, taken, found))];
}
