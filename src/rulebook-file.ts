import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { BUILT_IN_IDS, rulebookNamed, whyNotComposed } from "../oracles/rulebooks.js";
import type { CheckableRulebook } from "../properties/scope.js";
import { messageOf, UsageError } from "./errors.js";
import { packageFile } from "./package.js";
import { placeIn } from "./rulebook/stack.js";
import { didYouMean } from "./spelling.js";

/** The rulebooks that this thread has read from files, by the name that each file was given as. */
export const LOADED = new Map<string, CheckableRulebook>();

/** Rulebooks by built-in or composed id, or from files that default-export one. */
export async function loadRulebooks(names: readonly string[]): Promise<CheckableRulebook[]> {
  const rulebooks: CheckableRulebook[] = [];
  for (const name of new Set(names)) {
    const rulebook = rulebookNamed(name) ?? (await loadFile(name));
    if (rulebooks.some(({ id }) => id === rulebook.id))
      throw new UsageError(`${name}: two rulebooks have the id "${rulebook.id}".`);
    rulebooks.push(rulebook);
  }
  return rulebooks;
}

async function loadFile(name: string): Promise<CheckableRulebook> {
  if (!existsSync(name)) {
    // A path may have a plus sign in it too.
    const refusal = !/[./\\]/.test(name) && whyNotComposed(name);
    if (refusal) throw new UsageError(`${refusal}.`);
    const known = `The built-in ones are ${BUILT_IN_IDS.join(", ")}.`;
    throw new UsageError(
      `There is no rulebook or file named ${JSON.stringify(name)}${didYouMean(name, BUILT_IN_IDS) || "."} ${known}`,
    );
  }
  const { createJiti } = await import("jiti");
  let exported: unknown;
  try {
    // The alias lets a file import "bookcheck" from a folder where it is not installed.
    const alias = { bookcheck: packageFile("dist/src/index.js") };
    exported = await createJiti(import.meta.url, { alias }).import(resolve(name), { default: true });
  } catch (error) {
    // A mistake that `defineRulebook` names is about the whole definition, and not the line that it begins on.
    const place = error instanceof Error && error.name !== UsageError.name ? placeIn(error, name) : undefined;
    throw new UsageError(`${place ?? name}: ${messageOf(error)}`);
  }
  if (!isRulebook(exported)) throw new UsageError(`${name}: its default export must be what defineRulebook returns.`);
  LOADED.set(name, exported);
  return exported;
}

const isRulebook = (value: unknown): value is CheckableRulebook =>
  typeof value === "object" && value !== null && "rules" in value && "clauses" in value && value.clauses instanceof Map;
