import { realpathSync } from "node:fs";
import { isAbsolute, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { packageFile } from "../package.js";

const FRAME = /^\s+at (?:[^(]*\()?(.+):(\d+):\d+\)?$/gm;

/** The innermost line of a user's code in an error's stack, as `file:line`: in their rulebook, or in what it imports. */
export function placeIn(error: unknown, rulebookFile: string): string | undefined {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  const frames = [...stack.matchAll(FRAME)].map(([, where = "", line]) => ({
    path: where.startsWith("file:") ? fileURLToPath(where) : where,
    line,
  }));
  const own = realpathSync(rulebookFile);
  const isUsers = (path: string) =>
    isAbsolute(path) && !path.startsWith(packageFile("dist") + sep) && !path.includes(`${sep}node_modules${sep}`);
  const frame = frames.find(({ path }) => path === own || isUsers(path));
  return frame && `${frame.path === own ? rulebookFile : relative(".", frame.path)}:${frame.line}`;
}
