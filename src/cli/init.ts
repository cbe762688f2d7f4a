import { lstatSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { type Command, Option } from "commander";
import { printable } from "../../reports/text.js";
import { UsageError } from "../errors.js";
import { accessError } from "../files/errors.js";
import { packageFile } from "../package.js";

interface Starter {
  readonly config: object;
  /** Paths within `examples/`. The first is the one to edit. */
  readonly files: readonly [string, ...string[]];
}

const STARTERS = {
  javascript: { config: { adapter: "./adapter.mjs" }, files: ["starter/adapter.mjs", "starter/order-book.mjs"] },
  python: { config: { engine: "python3 engine.py" }, files: ["python/engine.py"] },
} as const satisfies Record<string, Starter>;

export function define(command: Command): void {
  command
    .argument("[dir]", "the folder to write in, made if need be", ".")
    .addOption(
      new Option("--starter <kind>", "a JavaScript adapter, or a Python engine on stdio")
        .choices(Object.keys(STARTERS))
        .default("javascript"),
    )
    .action((folder: string, flags: { starter: keyof typeof STARTERS }) => init(folder, STARTERS[flags.starter]));
}

function init(folder: string, { config, files }: Starter): void {
  const texts = new Map([
    [join(folder, "bookcheck.config.json"), `${JSON.stringify(config, null, 2)}\n`],
    ...files.map(
      (file) => [join(folder, basename(file)), readFileSync(packageFile("examples", file), "utf8")] as const,
    ),
  ]);
  writeAllOrNone(folder, texts);
  const where = resolve(folder) === process.cwd() ? "" : `, in ${folder}`;
  const lines = [
    ...[...texts.keys()].map((path) => `Wrote ${path}`),
    "",
    `Next${where}:`,
    "  npx bookcheck run      checks the starter as it stands",
    `  edit ${basename(files[0]).padEnd(18)}to put your own engine behind it`,
    "  npx bookcheck doctor   says what to fix first",
  ];
  process.stdout.write(`${lines.map(printable).join("\n")}\n`);
}

function writeAllOrNone(folder: string, texts: ReadonlyMap<string, string>): void {
  const written: string[] = [];
  try {
    mkdirSync(folder || ".", { recursive: true });
    const taken = [...texts.keys()].filter((path) => lstatSync(path, { throwIfNoEntry: false }));
    if (taken.length > 0) {
      throw new UsageError(`init wrote nothing, since it would overwrite ${taken.join(", ")}. Name another folder.`);
    }
    for (const [path, text] of texts) {
      writeFileSync(path, text, { flag: "wx" });
      written.push(path);
    }
  } catch (error) {
    for (const path of written) rmSync(path);
    throw accessError("write", folder, error);
  }
}
