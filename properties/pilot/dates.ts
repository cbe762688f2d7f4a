import type { Property } from "../evidence/property.js";

/** The pilot's dates are published, not filed, so none of its properties objects on a day at either end. */
export function sparingPilotEdges(property: Property): Property {
  if (!property.clause.startsWith("pilot.")) return property;
  return {
    ...property,
    judge(subject, step) {
      const verdict = property.judge(subject, step);
      return verdict !== "held" && verdict?.order?.market.atPilotEdge ? undefined : verdict;
    },
  };
}
