// Measures the speed targets, and prints the table of docs/speed.md.
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Argument, program } from "commander";
import { buildRelease, isBuilt, RELEASE } from "./builds.js";
import { measures } from "./measures.js";

const NAMES = Object.keys(measures({}));
const HEADINGS = ["measure", "figures", "ratio", "target"];

program
  .name("npm run bench --")
  .addArgument(new Argument("[measures...]", "what to measure (default: all)").choices(NAMES))
  .option("--release <folder>", `commit ${RELEASE}, already built (default: build it in a temporary folder)`)
  .option("--scale <factor>", "multiply every budget by this", Number, 1)
  .parse();
const options = program.opts();
if (!(options.scale > 0)) program.error("--scale must be a number above zero.", { exitCode: 2 });
if (options.release !== undefined && !isBuilt(options.release))
  program.error(`${options.release} holds no build of bookcheck. Run npm ci there.`, { exitCode: 2 });

function table(rows) {
  const widths = HEADINGS.map((_, column) => Math.max(...[HEADINGS, ...rows].map((cells) => cells[column].length)));
  return [HEADINGS, widths.map((width) => "-".repeat(width)), ...rows]
    .map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`)
    .join("\n");
}

const cwd = mkdtempSync(join(tmpdir(), "bookcheck-bench-"));
let built = options.release && resolve(options.release);
const all = measures({ cwd, scale: options.scale, release: () => (built ??= buildRelease(join(cwd, RELEASE))) });
const rows = [];
try {
  for (const name of program.args.length > 0 ? program.args : NAMES) {
    // One measure that cannot be made must not lose the figures of the others.
    const measured = await (async () => all[name]())().catch((error) => {
      console.error(error.message);
      process.exitCode = 2;
      return [[name, "could not be measured", "", ""]];
    });
    for (const cells of measured) console.error(cells.filter(Boolean).join(": "));
    rows.push(...measured);
  }
} finally {
  rmSync(cwd, { recursive: true });
}
const scaled = options.scale === 1 ? "" : `, at ${options.scale} times the usual budgets`;
console.log(
  `Measured on ${cpus().length} cores (${cpus()[0]?.model.trim()}) under Node ${process.versions.node}${scaled}.\n`,
);
console.log(table(rows));
