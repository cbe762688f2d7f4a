import { appendFileSync } from "node:fs";
import type { Session } from "../../oracles/market/events.js";
import type { Hello, Transcript } from "../../properties/engine.js";
import { formatCaseLine } from "../files/case-line.js";
import { accessError } from "../files/errors.js";
import { writeAtomically } from "../files/write.js";

/** Begins a trace file, and gives the function that adds a session to it with the engine's answers. */
export function recorder(path: string, hello: Hello): (session: Session, transcript: Transcript) => void {
  writeAtomically(path, "");
  return ({ start, events }, { answers }) => {
    const steps = events.slice(0, answers.length).map((event, index) => ({ event, answer: answers[index] }));
    try {
      appendFileSync(path, `${[{ start, hello }, ...steps].map(formatCaseLine).join("\n")}\n`);
    } catch (error) {
      throw accessError("write", path, error);
    }
  };
}
