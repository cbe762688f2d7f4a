import { join } from "node:path";
import { Exchange } from "../../oracles/engine/exchange.js";
import type { Session } from "../../oracles/market/events.js";
import { printEvent, printStart } from "../../oracles/market/printed.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { expectedOf } from "../../properties/judge/expected.js";
import { breachesOf } from "../../properties/judge/judge.js";
import { referenceHello } from "../../properties/reference-engine.js";
import type { CheckableRulebook } from "../../properties/scope.js";
import { shrink } from "../../properties/shrink/shrink.js";
import { reachedBy } from "../../properties/thrown.js";
import { eventPhrase, fewOf, setupPhrase, spansSymbols } from "../../reports/phrases.js";
import { messageOf, UsageError } from "../errors.js";
import { formatCase } from "../files/case-file.js";
import { writeAtomically } from "../files/write.js";
import { placeIn } from "../rulebook/stack.js";
import { LOADED } from "../rulebook-file.js";
import { DEFAULT_OUT } from "../run/out-folder.js";
import { replayCommand } from "../run/replay-command.js";
import { resolveOptions } from "./engine-options.js";

const MOST_EVENTS = 30;

/**
 * An error from a user's rulebook in their terms: the line that threw, and the session that reached it, shrunk and
 * saved with the command's reports. Any other error is given back as it is.
 */
export async function explainThrown(error: unknown, flags: { config?: string }): Promise<unknown> {
  const reached = reachedBy(error);
  const files = [...LOADED].filter(([, { id }]) => reached === undefined || id === reached.rulebook);
  // An error that is already in plain words may have come from the rulebook, and then lacks only the line.
  const cause = error instanceof Error && error.name === UsageError.name && !reached ? error.cause : error;
  const place = files.map(([file]) => placeIn(cause, file)).find(Boolean);
  const [file, rulebook] = files[0] ?? [];
  if (!file || !rulebook || (!reached && !place)) return error;
  const failing = reached && (await shrunk(reached.session, rulebook, file, error));
  const what = cause === error ? `the rulebook threw: ${messageOf(failing?.error ?? error)}` : messageOf(error);
  const lines = [`${place ?? file}: ${what}`];
  if (failing) {
    const { start, events } = failing.session;
    const printed = events.map(printEvent);
    const path = join(resolveOptions(flags).out ?? DEFAULT_OUT, "cases", `${rulebook.id}.threw.jsonl`);
    const sessions = [{ start: { ...start, rulebook: rulebook.id }, steps: events.map((event) => ({ event })) }];
    writeAtomically(path, formatCase({ title: `The rulebook ${rulebook.id} throws here.`, sessions }));
    const told = printed.map((event, index) => `${index + 1}. ${eventPhrase(event, spansSymbols(printed))}`);
    lines.push(
      `This session reaches it (${setupPhrase(printStart(start), printed)}):`,
      ...fewOf(told, MOST_EVENTS).map((line) => `  ${line}`),
      `Replay: ${replayCommand(["--rulebook", file], path)}`,
    );
  }
  return new UsageError(lines.join("\n"));
}

/** Undefined if the session does not throw by itself, as when it was a scenario that did. */
async function shrunk(session: Session, rulebook: CheckableRulebook, file: string, error: unknown) {
  const signature = (each: unknown) => placeIn(each, file) ?? (each as Error | undefined)?.name;
  const attempt = async (candidate: Session) => {
    const failing = throwing(candidate, rulebook);
    return failing && signature(failing.error) === signature(error) ? failing : undefined;
  };
  const first = await attempt(session);
  // Some passes play the session in order to simplify it, so they are given rules that do not throw.
  const { rules, entry, trade } = rulebookNamed(rulebook.builtOn) as Rulebook;
  const scope = { rulebook: { ...rulebook, rules, entry, trade }, hello: referenceHello([rulebook]) };
  return first && shrink(scope, first, attempt);
}

/** The session up to the event at which the rules or a property throw, if they do. */
function throwing({ start, events }: Session, rulebook: CheckableRulebook) {
  const answers = [];
  try {
    const exchange = new Exchange(rulebook, start);
    for (const event of events) answers.push(expectedOf(exchange, event).answer);
    breachesOf(rulebook, { start, events }, answers);
    return undefined;
  } catch (error) {
    return { session: { start, events: events.slice(0, answers.length + 1) }, error };
  }
}
