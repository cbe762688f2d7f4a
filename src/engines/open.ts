import { match } from "ts-pattern";
import { RULEBOOKS } from "../../oracles/rulebooks.js";
import type { Engine } from "../../properties/engine.js";
import { referenceEngine } from "../../properties/reference-engine.js";
import type { FixSession } from "../fix/config.js";
import { loadRulebooks } from "../rulebook-file.js";

/** How to reach an engine. Plain data, so that a worker can be told. */
export type EngineSpec =
  | { readonly kind: "reference"; readonly rulebooks: readonly string[] }
  | { readonly kind: "command"; readonly command: string; readonly timeoutMs: number }
  | { readonly kind: "module"; readonly path: string; readonly timeoutMs: number }
  | { readonly kind: "fix"; readonly address: string; readonly session: FixSession; readonly timeoutMs: number };

/** Starts the engine and greets it. Each way in is loaded only when it is used. */
export function openEngine(spec: EngineSpec, worker?: number): Promise<Engine> {
  return match(spec)
    .with({ kind: "reference" }, async ({ rulebooks }) => {
      const named = await loadRulebooks(rulebooks);
      return referenceEngine([...RULEBOOKS.filter(({ id }) => !named.some((own) => own.id === id)), ...named]);
    })
    .with({ kind: "command" }, async ({ command, timeoutMs }) =>
      (await import("./command-engine.js")).openCommandEngine(command, { timeoutMs }),
    )
    .with({ kind: "module" }, async ({ path, timeoutMs }) =>
      (await import("./module-engine.js")).openModuleEngine(path, { timeoutMs }),
    )
    .with({ kind: "fix" }, async ({ address, session, timeoutMs }) =>
      (await import("../fix/initiator.js")).openFixEngine(address, session, { timeoutMs, worker }),
    )
    .exhaustive();
}
