import type { Engine } from "../../properties/engine.js";
import { overlaid } from "../wire/declarations.js";
import type { Declarations } from "../wire/hello.js";

/** The same engine, with the config's declarations laid over its hello. */
export function declaring(engine: Engine, declarations: Declarations = {}): Engine {
  const { settings, ...fields } = declarations;
  const overridden = Object.entries({ ...fields, ...settings }).flatMap(([name, value]) =>
    value === undefined ? [] : name,
  );
  if (overridden.length === 0) return engine;
  const hello = { ...overlaid(engine.hello, declarations), overridden: overridden.sort() };
  // An engine's methods may use private fields, so they must be called on the engine itself.
  return new Proxy(engine, {
    get(_, name: keyof Engine) {
      const member = name === "hello" ? hello : engine[name];
      return typeof member === "function" ? member.bind(engine) : member;
    },
  });
}
