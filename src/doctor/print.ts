import { printable } from "../../reports/text.js";
import type { Step } from "./doctor.js";

const INDENT = " ".repeat(6);
const LABEL_WIDTH = 10;
/** A run of up to 94 characters that ends at a space, or else one long word. */
const WRAPPED_LINE = /\S.{0,93}(?=\s|$)|\S+/g;

export function printStep({ title, problem }: Step): string {
  const lines = problem
    ? [
        `FAIL  ${title}`,
        ...problem.evidence.map(([label, text]) => `${INDENT}${label.padEnd(LABEL_WIDTH)}${text}`),
        "",
        "Fix this first:",
        ...(problem.advice.match(WRAPPED_LINE) ?? []).map((line) => `${INDENT}${line}`),
      ]
    : [`ok    ${title}`];
  return `${lines.map(printable).join("\n")}\n`;
}
