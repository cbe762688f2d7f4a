import type { Command } from "commander";
import { match } from "ts-pattern";
import { BUILT_IN } from "../../oracles/rulebooks.js";
import { examine, type Patient } from "../doctor/doctor.js";
import { printStep } from "../doctor/print.js";
import { openCommandEngine } from "../engines/command-engine.js";
import { openModuleEngine } from "../engines/module-engine.js";
import { asDeclared, openEngine } from "../engines/open.js";
import { EXIT } from "../errors.js";
import { loadRulebooks } from "../rulebook-file.js";
import { addEngineOptions, collect, requireEngine, resolveOptions } from "./engine-options.js";

export function define(command: Command): void {
  addEngineOptions(command)
    .option("--rulebook <file>", "a rulebook of your own that the engine declares", collect)
    .action(doctor);
}

async function doctor(flags: { readonly config?: string }): Promise<void> {
  const options = resolveOptions(flags);
  const way = wayIn(requireEngine(options));
  const rulebooks = [...(await loadRulebooks(options.rulebook ?? [])), ...BUILT_IN];
  for await (const step of examine({ ...way, rulebooks })) {
    process.stdout.write(printStep(step));
    if (step.problem) {
      process.exitCode = step.problem.fatal ? EXIT.cannotRun : EXIT.fail;
      return;
    }
  }
  process.stdout.write(
    "\nThe engine is connected. To work out its settings, use `bookcheck calibrate`, and to check its rules, `bookcheck run`.\n",
  );
}

const wayIn = (spec: ReturnType<typeof requireEngine>) =>
  match<typeof spec, Omit<Patient, "rulebooks">>(spec)
    .with({ kind: "command" }, ({ command, timeoutMs }) => ({
      command,
      timeoutMs,
      open: async (options) => asDeclared(await openCommandEngine(command, options), spec),
    }))
    .with({ kind: "module" }, ({ path, timeoutMs }) => ({
      timeoutMs,
      open: async (options) => asDeclared(await openModuleEngine(path, options), spec),
    }))
    .with({ kind: "fix" }, ({ timeoutMs }) => ({ timeoutMs, open: () => openEngine(spec) }))
    .exhaustive();
