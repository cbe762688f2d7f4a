/** Something the user can put right: a flag, a file, an engine that does not start. It ends the command with exit 2. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

export const EXIT = { pass: 0, fail: 1, cannotRun: 2, inconclusive: 3 } as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
