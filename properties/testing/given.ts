import { expect, it } from "vitest";
import { examinerFor } from "./examine.js";
import { Script } from "./script.js";

const linesOf = (text) => text.split(/[\n;]/).filter((line) => line.trim());

/** Examines a script (see script.ts), giving one result for each line. */
export function examineScript({ rulebook, security, features, properties, ...rest }, text, pivot) {
  const start = { type: "start", rulebook, date: "2017-03-15", securities: [{ symbol: "ABC", ...security }], ...rest };
  const examiner = examinerFor(start, features, properties);
  const script = new Script(pivot);
  return linesOf(text).map((line) => {
    const { event, answer } = script.read(line.trim());
    return examiner.examine(event, answer);
  });
}

/**
 * Tests of how a session may go on from an opening. Only the last line may break anything. With `mirror`, each is
 * run again for the other side, reflected about that price.
 */
export function given({ mirror, ...options }, opening = "") {
  const test = (title, text, check) =>
    it(title, () => {
      for (const pivot of mirror ? [undefined, mirror] : [undefined]) {
        const results = examineScript(options, `${opening}\n${text}`, pivot);
        const last = results.pop();
        expect(results.flatMap(({ breaches }) => breaches)).toEqual([]);
        check(last.held, last.breaches);
      }
    });
  return {
    holds: (clause, title, text) =>
      test(`${clause} holds: ${title}`, text, (held, breaches) => {
        expect(breaches).toEqual([]);
        expect(held).toContain(clause);
      }),
    breaks: (clause, title, text) =>
      test(`${clause} is blamed first: ${title}`, text, (held, breaches) => {
        expect(breaches[0]?.clause).toBe(clause);
        expect(held).not.toContain(clause);
      }),
    /** No breach, and no evidence either. */
    abstains: (clause, title, text) =>
      test(`${clause} abstains: ${title}`, text, (held, breaches) => {
        expect(breaches).toEqual([]);
        expect(held).not.toContain(clause);
      }),
    allows: (title, text) => test(`allows ${title}`, text, (_, breaches) => expect(breaches).toEqual([])),
  };
}
