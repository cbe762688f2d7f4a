import type { z } from "zod";
import { didYouMean, shown } from "../spelling.js";

const KINDS: Readonly<Record<string, string>> = {
  string: "a string",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  object: "an object",
  record: "an object",
  array: "a list",
};

/** Words one of zod's issues so that it follows the field's name. Undefined leaves zod's own words. */
export function complaint(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return "is missing";
  switch (issue.code) {
    case "invalid_type":
      return `must be ${KINDS[issue.expected] ?? issue.expected}, not ${shown(issue.input)}`;
    case "invalid_value":
      return notAmong(issue.input, issue.values);
    case "too_small":
    case "too_big":
      return outOfRange(issue);
    case "unrecognized_keys": {
      const [key = ""] = issue.keys;
      const known = Object.keys((issue.inst as z.ZodObject).shape ?? {});
      return `unknown field ${shown(key)}${didYouMean(key, known) || `; the fields are ${known.join(", ")}`}`;
    }
    case "invalid_union": {
      if (typeof issue.discriminator !== "string") return `cannot be ${shown(issue.input)}`;
      const given = (issue.input as Record<string, unknown>)[issue.discriminator];
      const known = issue.inst?._zod as z.core.$ZodTypeInternals | undefined;
      return given === undefined
        ? "is missing"
        : notAmong(given, [...(known?.propValues?.[issue.discriminator] ?? [])]);
    }
    default:
      return undefined;
  }
}

function notAmong(given: unknown, values: readonly unknown[]): string {
  const words = values.filter((value) => typeof value === "string");
  // A short list says as much as a guess, and "gtc" is no slip for "gtd".
  const guess = typeof given === "string" && words.length > 4 ? didYouMean(given, words) : "";
  const choices = values.filter((value) => value !== undefined).map(shown);
  return `cannot be ${shown(given)}${guess || `; it must be ${choices.length > 1 ? "one of " : ""}${choices.join(", ")}`}`;
}

function outOfRange(issue: z.core.$ZodRawIssue<z.core.$ZodIssueTooSmall | z.core.$ZodIssueTooBig>): string {
  const bound =
    issue.code === "too_small"
      ? `${issue.inclusive ? "at least" : "more than"} ${issue.minimum}`
      : `${issue.inclusive ? "at most" : "less than"} ${issue.maximum}`;
  return typeof issue.input === "number" ? `must be ${bound}, not ${issue.input}` : `must have a length of ${bound}`;
}

/** The issue to tell, in a sentence that names its field, and the path to the place where it shows. */
export function firstComplaint(issues: readonly z.core.$ZodIssue[]): { cause: string; path: PropertyKey[] } {
  // A misspelt field is also a missing one, and the misspelling is the cause.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  if (!issue) return { cause: "is not valid", path: [] };
  const field = issue.path
    .map((key, index) => (typeof key === "number" ? `[${key}]` : `${index ? "." : ""}${String(key).slice(0, 60)}`))
    .join("");
  if (issue.code === "unrecognized_keys") {
    return { cause: `${field && `${field}: `}${issue.message}`, path: [...issue.path, ...issue.keys.slice(0, 1)] };
  }
  const joint = /^[A-Z]/.test(issue.message) ? ": " : " ";
  return { cause: `${field || "the value"}${joint}${issue.message}`, path: issue.path };
}
