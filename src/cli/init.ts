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
  /** The command that compiles it. */
  readonly build?: string;
}

const STARTERS = {
  javascript: { config: { adapter: "./adapter.mjs" }, files: ["starter/adapter.mjs", "starter/order-book.mjs"] },
  python: { config: { engine: "python3 engine.py" }, files: ["python/engine.py"] },
  cpp: { config: { engine: "./engine" }, files: ["cpp/engine.cpp"], build: "g++ -std=c++17 -O2 -o engine engine.cpp" },
  java: { config: { engine: "java -cp classes Main" }, files: ["java/Main.java"], build: "javac -d classes Main.java" },
  rust: {
    config: { engine: "./engine" },
    files: ["rust/engine.rs"],
    build: "rustc --edition 2021 -O -o engine engine.rs",
  },
} as const satisfies Record<string, Starter>;

export function define(command: Command): void {
  command
    .argument("[dir]", "the folder to write in, made if need be", ".")
    .addOption(
      new Option("--starter <kind>", "a JavaScript adapter, or an engine on stdio in another language")
        .choices(Object.keys(STARTERS))
        .default("javascript"),
    )
    .action((folder: string, flags: { starter: keyof typeof STARTERS }) => init(folder, STARTERS[flags.starter]));
}

function init(folder: string, { config, files, build }: Starter): void {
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
    ...(build ? [`  ${build}`] : []),
    "  npx bookcheck run         checks the starter as it stands",
    `  edit ${basename(files[0]).padEnd(21)}to put your own engine behind it${build ? ", and build again" : ""}`,
    "  npx bookcheck doctor      says what to fix first",
    "  npx bookcheck calibrate   works out your engine's settings and limits",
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
