import { messageOf, UsageError } from "../errors.js";

/** `file:line: cause`, the form that editors and CI logs turn into a link. */
export const errorAt = (path: string, line: number, cause: string): UsageError =>
  new UsageError(`${path}:${line}: ${cause}`);

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file",
  EISDIR: "this is a folder, not a file",
  ENOTDIR: "a part of this path is a file, not a folder",
  EEXIST: "a part of this path is a file, not a folder",
  EACCES: "permission denied",
  ENOSPC: "the disk is full",
};

/** Puts an error of the file system in plain words. */
export function accessError(action: "read" | "write", path: string, error: unknown): UsageError {
  if (error instanceof UsageError) return error;
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
  return new UsageError(`${path}: cannot ${action}: ${cause}`);
}
