import { match } from "ts-pattern";
import { withDeclaredTick } from "../../oracles/rulebook.js";
import { BUILT_IN } from "../../oracles/rulebooks.js";
import type { Engine } from "../../properties/engine.js";
import { selfCheckEngine } from "../../properties/reference-engine.js";
import type { FixSession } from "../fix/config.js";
import type { DialOptions } from "../fix/initiator/dialer.js";
import { loadRulebooks } from "../rulebook-file.js";
import type { Declarations } from "../wire/hello.js";
import { declaring } from "./declaring.js";

/** How to reach an engine. Plain data, so that a worker can be told. */
export type EngineSpec = { readonly declare?: Declarations } & (
  | { readonly kind: "reference"; readonly rulebooks: readonly string[] }
  | { readonly kind: "command"; readonly command: string; readonly timeoutMs: number }
  | { readonly kind: "module"; readonly path: string; readonly timeoutMs: number }
  | { readonly kind: "fix"; readonly address: string; readonly session: FixSession; readonly timeoutMs: number }
);

/** Starts the engine, greets it, and lays the config's declarations over its hello. */
export const openEngine = async (spec: EngineSpec, worker?: number): Promise<Engine> =>
  asDeclared(await openUndeclared(spec, { worker }), spec);

export function asDeclared(engine: Engine, { kind, declare = {} }: EngineSpec): Engine {
  // The reference must not pass for another engine, and a FIX gateway has dropped the features that it cannot have.
  if (kind === "reference") return declaring(engine, { ...declare, engine: undefined, version: undefined });
  return declaring(
    engine,
    kind === "fix" && declare.features ? { ...declare, features: engine.hello.features } : declare,
  );
}

/** Each way in is loaded only when it is used. */
export function openUndeclared(spec: EngineSpec, dialing: Omit<DialOptions, "timeoutMs">): Promise<Engine> {
  return match(spec)
    .with({ kind: "reference" }, async ({ rulebooks, declare }) => {
      const named = await loadRulebooks(rulebooks);
      const all = [...BUILT_IN.filter(({ id }) => !named.some((own) => own.id === id)), ...named];
      return selfCheckEngine(all.map((rulebook) => withDeclaredTick(rulebook, declare?.tick)));
    })
    .with({ kind: "command" }, async ({ command, timeoutMs }) =>
      (await import("./command-engine.js")).openCommandEngine(command, { timeoutMs }),
    )
    .with({ kind: "module" }, async ({ path, timeoutMs }) =>
      (await import("./module-engine.js")).openModuleEngine(path, { timeoutMs }),
    )
    .with({ kind: "fix" }, async ({ address, session, timeoutMs, declare }) => {
      const [rulebooks, features] = [declare?.rulebooks ?? session.rulebooks, declare?.features ?? session.features];
      const config = { ...session, rulebooks: rulebooks && [...rulebooks], features: features && [...features] };
      return (await import("../fix/initiator.js")).openFixEngine(address, config, { ...dialing, timeoutMs });
    })
    .exhaustive();
}
