import { type Config, isRulebookFile } from "../config.js";

/** One word for a POSIX shell, whatever it holds. */
const quoted = (word: string) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** A case that is an excerpt of a FIX log cannot be played, and is audited again instead. */
export const replayCommand = (flags: readonly string[], file: string): string =>
  [
    "bookcheck",
    ...(file.endsWith(".log") ? ["audit"] : ["replay", ...flags]),
    file.startsWith("-") ? `./${file}` : file,
  ]
    .map(quoted)
    .join(" ");

/** The flags that `replay` needs in order to reach the same engine under the same rules. */
export function replayFlags(options: Config, configFile?: string): string[] {
  const flag = (name: string, value: string | number | undefined) =>
    value === undefined ? [] : [`--${name}`, String(value)];
  return [
    ...flag("config", configFile),
    ...flag("engine", options.engine),
    ...flag("adapter", options.adapter),
    ...flag("fix", options.fix),
    ...flag("timeout", options.timeout),
    ...(options.rulebook ?? []).filter(isRulebookFile).flatMap((file) => flag("rulebook", file)),
  ];
}
