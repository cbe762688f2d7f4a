#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { printable } from "../../reports/text.js";
import { EXIT, UsageError } from "../errors.js";
import { VERSION } from "../package.js";
import { tuneRuntime } from "./tune.js";

interface Entry {
  readonly summary: string;
  readonly load: () => Promise<{ define(command: Command): void }>;
}

/** Only the command that was named is loaded, which keeps `--help` and `serve` quick to start. */
const COMMANDS: Readonly<Record<string, Entry>> = {
  run: { summary: "check an engine against generated sessions", load: () => import("./run.js") },
  replay: { summary: "play case files against an engine", load: () => import("./replay.js") },
  serve: { summary: "be the reference engine, on stdio or FIX", load: () => import("./serve.js") },
  rules: {
    summary: "list the clauses, explain one, or follow a filing to its checks",
    load: () => import("./rules.js"),
  },
  init: { summary: "write a config and a starter engine or adapter", load: () => import("./init.js") },
  doctor: { summary: "walk a new engine through the protocol", load: () => import("./doctor.js") },
  calibrate: { summary: "work out an engine's settings and limits", load: () => import("./calibrate.js") },
  audit: { summary: "check a recorded trace or FIX log", load: () => import("./audit.js") },
  diff: { summary: "show how two rulebooks or engines differ", load: () => import("./diff.js") },
  fuzz: { summary: "search for failures until the time is up", load: () => import("./fuzz.js") },
  export: { summary: "write generated sessions as case files", load: () => import("./export.js") },
  merge: { summary: "join the reports of shards", load: () => import("./merge.js") },
  verify: { summary: "play a report's run again, and see that the report is true", load: () => import("./verify.js") },
  selftest: { summary: "show that the suite catches planted faults", load: () => import("./selftest.js") },
};

async function main(args: readonly string[]): Promise<void> {
  const program = new Command("bookcheck")
    .description("A conformance suite for US equity matching engines.")
    .version(VERSION)
    .addHelpText("after", "\nExit codes: 0 conforms, 1 a finding, 2 could not run, 3 a clause was never exercised.")
    .exitOverride();
  const named = args[0] === "help" ? args[1] : args[0];
  for (const [name, { summary, load }] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name === named) (await load()).define(command);
  }
  tuneRuntime();
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    const command = program.commands.find((each) => each.name() === named);
    if (!command || error instanceof CommanderError) throw error;
    throw await (await import("./thrown.js")).explainThrown(error, command.opts());
  }
}

// A reader that leaves early, as `head` does, must not turn a verdict into a crash.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await main(process.argv.slice(2));
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.cannotRun;
  } else {
    const known = error instanceof Error && error.name === UsageError.name;
    const text = known ? error.message : error instanceof Error ? (error.stack ?? error.message) : String(error);
    process.stderr.write(`bookcheck: ${text.split("\n").map(printable).join("\n")}\n`);
    process.exitCode = EXIT.cannotRun;
  }
}
