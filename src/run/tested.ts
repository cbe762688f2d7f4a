import { createHash, hash } from "node:crypto";
import { closeSync, openSync, readdirSync, readlinkSync, readSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { printStart } from "../../oracles/market/printed.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import type { Hello } from "../../properties/engine.js";
import type { FileDigest, Tested } from "../../reports/model.js";
import type { Config } from "../config.js";
import { UsageError } from "../errors.js";
import { formatCase } from "../files/case-file.js";
import { accessError } from "../files/errors.js";
import { MEGABYTE } from "../files/text.js";
import { printDeclarations } from "../wire/hello.js";
import type { Baseline } from "./baseline.js";
import { DEFAULT_OUT } from "./out-folder.js";
import type { Plan } from "./plan.js";
import { withoutSecrets } from "./secrets.js";

/** The keys of `fixSession` that decide what is sent. None of them holds a secret or an address. */
export const FIX_KEYS = ["rulebooks", "features", "settings", "maxPrice", "shortSales", "peer", "isolation"];

/** What a report records of a run before the engine is started, so that a wrong path costs no run. */
export function inputsOf(options: Config, plan: Plan, baseline?: Baseline): Omit<Tested, "declaredRulebooks"> {
  const { build = [], out = DEFAULT_OUT, declare, fix, fixSession = {} } = options;
  const way = (["engine", "adapter", "fix"] as const).find((each) => options[each] !== undefined);
  const { securities } = plan;
  const fixKeys = Object.entries(fix === undefined ? {} : fixSession).filter(([key]) => FIX_KEYS.includes(key));
  return {
    ...(way && { [way]: withoutSecrets(options[way] as string) }),
    build: build.map((path) => digestOfPath(path, out)),
    rulebooks: [...new Set(plan.rulebooks)].map((name) => (rulebookNamed(name) ? name : digestOfPath(name))),
    ...(declare && { declare: printDeclarations(declare) }),
    ...(fixKeys.length > 0 && { fixSession: Object.fromEntries(fixKeys) }),
    ...(securities && { securities: printStart({ type: "start", rulebook: "", date: "", securities }).securities }),
    ...(baseline?.entries.length && {
      baseline: baseline.entries.map(({ saved, ...entry }) => ({ ...entry, caseText: formatCase(saved) })),
      ...(baseline.passed && { baselinePassed: baseline.passed }),
    }),
    ...(options.bail && { bail: true }),
  };
}

export const testedWith = (inputs: Omit<Tested, "declaredRulebooks">, { rulebooks }: Hello): Tested => ({
  ...inputs,
  declaredRulebooks: rulebooks,
});

/**
 * A file's SHA-256, as `sha256sum` gives it. A folder's is that of a line for each of its files, with the file's digest
 * and its path within the folder. `skipped` is a folder that is no part of it, such as that of the reports.
 */
export function digestOfPath(path: string, skipped?: string): FileDigest {
  try {
    const stats = statSync(path);
    if (stats.isFile()) return { path, sha256: digestOfFile(path) };
    if (!stats.isDirectory()) throw new UsageError(`${path} is neither a file nor a folder, so it has no digest.`);
    const lines = linesOfFolder(path, "", skipped && resolve(skipped));
    if (lines.length === 0) throw new UsageError(`${path} holds no files, so its digest would identify nothing.`);
    return { path, sha256: hash("sha256", lines.join("")), files: lines.length };
  } catch (error) {
    throw error instanceof UsageError ? error : accessError("read", path, error);
  }
}

function linesOfFolder(root: string, within: string, skipped: string | undefined): string[] {
  const entries = readdirSync(join(root, within), { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  return entries.flatMap((entry) => {
    const name = within + entry.name;
    const path = join(root, name);
    if (entry.isDirectory()) return resolve(path) === skipped ? [] : linesOfFolder(root, `${name}/`, skipped);
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) return `${digestOfFile(path)}  ${name}\n`;
    // A link to a folder may lead round in a circle.
    return entry.isSymbolicLink() ? `${hash("sha256", readlinkSync(path))}  ${name}\n` : [];
  });
}

const chunk = Buffer.allocUnsafe(MEGABYTE);

function digestOfFile(path: string): string {
  const digest = createHash("sha256");
  const file = openSync(path, "r");
  try {
    for (let read = readSync(file, chunk); read > 0; read = readSync(file, chunk))
      digest.update(chunk.subarray(0, read));
  } finally {
    closeSync(file);
  }
  return digest.digest("hex");
}
