import { Reference } from "../../oracles/engine/reference.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { FEATURES } from "../../oracles/vocabulary.js";
import { PROPERTIES } from "../checks.js";
import { Examiner } from "../evidence/examiner.js";

export function examinerFor(start, features = FEATURES, properties = PROPERTIES) {
  const { clauses, vocabulary } = rulebookNamed(start.rulebook);
  return new Examiner(start, {
    clauses,
    defaultSettings: vocabulary.defaultSettings,
    features: new Set(features),
    properties: properties.filter(({ clause }) => clauses.has(clause)),
  });
}

/** Examines the reference's answers. `told` is the start that the reference is given, if it is to be misled. */
export function examineReference({ start, events }, { book, told = start }) {
  const reference = new Reference();
  reference.start(told);
  const examiner = examinerFor(start);
  return events.map((event) => examiner.examine(event, reference.apply({ ...event, book })));
}
