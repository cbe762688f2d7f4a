import type { Complaint, Property } from "./property.js";
import type { Moment, Step, Subjects } from "./step.js";

/** A verdict on one observation that several clauses bear on. */
export type Ruling =
  | { readonly held: readonly (string | false | undefined)[] }
  | (Complaint & { readonly blame: readonly (string | false | undefined)[] })
  | undefined;

/**
 * Makes a property for each clause, by its title, out of one rule that says which of them decides. The rule runs
 * once for each subject. The first clause that it blames is listed first.
 */
export function sharing<M extends Moment>(
  on: M,
  rule: (subject: Subjects[M], step: Step) => Ruling,
  titles: Readonly<Record<string, string>>,
): Property[] {
  let judged: Subjects[M] | undefined;
  let ruling: Ruling;
  return Object.entries(titles).map(
    ([clause, title]): Property<M> => ({
      clause,
      title,
      on,
      judge(subject, step) {
        if (subject !== judged) {
          ruling = rule(subject, step);
          judged = subject;
        }
        if (!ruling) return undefined;
        if ("held" in ruling) return ruling.held.includes(clause) ? "held" : undefined;
        const { blame, ...complaint } = ruling;
        return blame.includes(clause) ? { ...complaint, secondary: blame.find(Boolean) !== clause } : undefined;
      },
    }),
  );
}
