import { SETTINGS } from "../oracles/vocabulary.js";
import type { Hello } from "./engine.js";

/**
 * Whether a `start` may give an engine a value of a setting other than its own. An engine with the `settings` feature
 * may be older than the settings that sessions never vary, so it must also have named the setting, or all of them.
 */
export function isSettable(name: string, { features, settings }: Hello): boolean {
  if (!features.includes("settings")) return false;
  return SETTINGS.get(name)?.tried?.length !== 0 || name in settings || features.includes("all-settings");
}

/** Those of a stored session's settings that an engine may be sent. */
export const settableOf = <S extends object>(stored: S | undefined, hello: Hello): Partial<S> =>
  Object.fromEntries(Object.entries(stored ?? {}).filter(([name]) => isSettable(name, hello))) as Partial<S>;
