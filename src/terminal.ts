import type { TerminalOptions } from "../reports/terminal.js";
import { printable } from "../reports/text.js";

const PIPED_WIDTH = 120;

export function terminalOptions(): TerminalOptions {
  const { stdout } = process;
  const forced = (process.env.FORCE_COLOR ?? "0") !== "0";
  return {
    color: forced || (stdout.isTTY && stdout.hasColors()),
    width: (stdout.isTTY && stdout.columns) || PIPED_WIDTH,
  };
}

/** One line that is rewritten in place. It shows only on a terminal, and never in piped output. */
export function progressLine(text: string): void {
  const { stderr, stdout } = process;
  if (stderr.isTTY && stdout.isTTY)
    stderr.write(`\r\x1b[K${printable(text).slice(0, (stderr.columns || PIPED_WIDTH) - 1)}`);
}

export const say = (line: string): boolean => process.stdout.write(`${printable(line)}\n`);

/** Settles at the first Ctrl-C or SIGTERM. */
export function interruption(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => resolve());
  });
}

/** Ends the process once its output has gone, whatever is still running. Engines are killed on the way out. */
export function exitNow(code: number): Promise<never> {
  return new Promise(() => process.stdout.write("", () => process.exit(code)));
}
