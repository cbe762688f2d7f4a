import type { Rulebook } from "../../oracles/rulebook.js";
import type { Engine, Hello, Transcript } from "../../properties/engine.js";
import { type PlantedFault, planted } from "../../properties/faults/fault.js";
import { referenceHello, rulebookEngine } from "../../properties/reference-engine.js";
import { messageOf } from "../errors.js";

export function helloWithout(rulebook: Rulebook, without: readonly string[]): Hello {
  const whole = referenceHello([rulebook]);
  return { ...whole, features: whole.features.filter((feature) => !without.includes(feature)) };
}

/** The reference with some faults and variants in it. Two of them may trip over each other, and that is a crash. */
export function plantedEngine(
  rulebook: Rulebook,
  changes: readonly Pick<PlantedFault, "plant">[],
  hello: Hello,
): Engine {
  const engine = rulebookEngine(() => [planted(rulebook, changes)], hello);
  const crash = (error: unknown): Transcript[] => [
    { answers: [], breakdown: { clause: "engine.crash", message: `The engine threw: ${messageOf(error)}` } },
  ];
  return {
    ...engine,
    play: async (sessions) => {
      const transcripts: Transcript[] = [];
      for (const session of sessions) transcripts.push(...(await engine.play([session]).catch(crash)));
      return transcripts;
    },
  };
}
