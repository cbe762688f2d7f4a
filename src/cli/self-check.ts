import { existsSync, readdirSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import type { Rulebook } from "../../oracles/rulebook.js";
import { CONFIG_FILE } from "../config.js";
import { LOADED } from "../rulebook-file.js";

/** A config that the user may have meant: one whose name is a near miss, or one in a parent folder. */
function overlookedConfig(): string | undefined {
  const isNearMiss = (name: string) =>
    name !== CONFIG_FILE && /^\.?book[-_]?check.*(conf|rc\b)|^\.?book[-_]?check\.(json\w*|ya?ml|toml)$/i.test(name);
  const nearMiss = readdirSync(".").sort().find(isNearMiss);
  if (nearMiss) return nearMiss;
  for (let folder = resolve("."); dirname(folder) !== folder; folder = dirname(folder)) {
    const path = join(dirname(folder), CONFIG_FILE);
    if (existsSync(path)) return relative(".", path);
  }
  return undefined;
}

/** What a command says when it has no engine but the reference, or the logic of the user's own rulebooks. */
export function selfCheckNotice(named: readonly Rulebook[], configFlag?: string): string {
  const own = [...LOADED.values()].filter((rulebook) => named.includes(rulebook)).map(({ id }) => id);
  const config = configFlag === undefined ? overlookedConfig() : undefined;
  const advice = config
    ? ` Only ${CONFIG_FILE} in the current folder is read by itself: to use ${config}, give it with --config.`
    : "";
  if (own.length > 0)
    return `No engine was named, so this is a self-check of the logic of ${own.join(", ")}. It says nothing about any engine.${advice}`;
  return `No engine was named, so this is a self-check of bookcheck's own reference. It says nothing about any other engine.${advice || " Name yours with --engine, --adapter or --fix."}`;
}
