import { findNodeAtLocation, type JSONPath, type Node, parseTree, printParseErrorCode, visit } from "jsonc-parser";
import type { z } from "zod";
import { Exact } from "../../oracles/market/price.js";
import { shown } from "../spelling.js";
import { complaint, firstComplaint } from "../wire/complaints.js";
import { NOT_A_DECIMAL_STRING } from "../wire/schemas.js";
import { errorAt } from "./errors.js";
import { MEGABYTE, readText } from "./text.js";

const MAX_DEPTH = 32;
/** Each wrong value costs a complaint, so size alone does not bound the work. A book of 30,000 orders fits. */
const MAX_VALUES = 250_000;
const USUAL_BYTES = 4 * MEGABYTE;

/** Some JSON text, and where in which file it begins. */
export interface Source {
  readonly path: string;
  readonly text: string;
  readonly line: number;
}

/** Reads a JSON file and checks it against a schema. Every complaint is a `UsageError` with the file and line. */
export function readJsonFile<T>(path: string, schema: z.ZodType<T>, { maxBytes = USUAL_BYTES } = {}): T {
  const source = { path, text: readText(path, { maxBytes }), line: 1 };
  if (source.text.trim() === "") throw errorAt(path, 1, "the file is empty");
  return conform(source, parseJson(source, MAX_VALUES * Math.ceil(maxBytes / USUAL_BYTES)), schema);
}

/** `JSON.parse`, but it refuses a repeated key and deep nesting, and says where. */
export function parseJson(source: Source, maxValues = MAX_VALUES): unknown {
  refusePastLimits(source, maxValues);
  let value: unknown;
  try {
    value = JSON.parse(source.text);
  } catch {
    inspect(source);
    throw fault(source, 0, "not valid JSON");
  }
  // Text that prints back as itself repeats no key, which spares the lines of a long trace a slower look.
  if (JSON.stringify(value) !== source.text) inspect(source);
  return value;
}

/** Checks parsed JSON against a schema. Where that wants a decimal string, a bare number gives its written digits. */
export function conform<T>(source: Source, value: unknown, schema: z.ZodType<T>): T {
  const first = schema.safeParse(value);
  if (first.success) return first.data;
  const tree = parseTree(source.text);
  for (const { message, path } of first.error.issues) {
    const node = message === NOT_A_DECIMAL_STRING ? nodeAt(tree, path) : undefined;
    if (node?.type === "number") replace(value, path, source.text.slice(node.offset, node.offset + node.length));
  }
  const second = schema.safeParse(value, { error: complaint });
  if (second.success) return second.data;
  const { cause, path } = firstComplaint(second.error.issues);
  throw fault(source, offsetOf(tree, path), cause);
}

function replace(root: unknown, path: readonly PropertyKey[], numeral: string): void {
  type Holder = Record<PropertyKey, unknown>;
  const holder = path.slice(0, -1).reduce((parent, key) => parent[key] as Holder, root as Holder);
  // Python prints 0.00001 as 1e-05.
  holder[path.at(-1) ?? ""] = /e[+-]?\d\d?$/i.test(numeral) ? new Exact(numeral).toFixed() : numeral;
}

const nodeAt = (tree: Node | undefined, path: readonly PropertyKey[]) =>
  tree && findNodeAtLocation(tree, path as JSONPath);

/** Where a field is written, or if it is missing, the object that lacks it. */
function offsetOf(tree: Node | undefined, path: readonly PropertyKey[]): number {
  const node = nodeAt(tree, path);
  if (!node) return path.length === 0 ? 0 : offsetOf(tree, path.slice(0, -1));
  return node.parent?.type === "property" ? node.parent.offset : node.offset;
}

function fault({ path, text, line }: Source, offset: number, cause: string): Error {
  let lines = 0;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) lines++;
  return errorAt(path, line + lines, cause);
}

/** Comes first, because the other readers recurse. */
function refusePastLimits(source: Source, maxValues: number): void {
  const { text } = source;
  let depth = 0;
  let values = 1;
  let quoted = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') quoted = !quoted;
    else if (quoted) at += character === "\\" ? 1 : 0;
    else if (character === "}" || character === "]") depth--;
    else if ((character === "{" || character === "[") && ++depth > MAX_DEPTH) {
      throw fault(source, at, `nested deeper than the limit of ${MAX_DEPTH} levels`);
    } else if (character === "," && ++values > maxValues) {
      throw fault(source, at, `more values than the limit of ${maxValues.toLocaleString("en-US")}`);
    }
  }
}

const SYNTAX: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  PropertyNameExpected: "expected a field name in double quotes",
  ValueExpected: "expected a value",
  ColonExpected: "expected a colon",
  CommaExpected: "expected a comma",
  CloseBraceExpected: "expected }",
  CloseBracketExpected: "expected ]",
  EndOfFileExpected: "expected nothing more",
  InvalidCommentToken: "JSON has no comments",
  UnexpectedEndOfString: "a string is not closed",
  InvalidEscapeCharacter: "a backslash in a string must be doubled",
  InvalidCharacter: "a string holds a control character",
};

/** A passphrase, or a FIX tag, which may hold a password. */
const SECRET_KEY = /^(passphrase|\d+)$/;

/** Throws at the first syntax error or repeated key. */
function inspect(source: Source): void {
  const keys: Set<string>[] = [];
  let lastKey = "";
  visit(
    source.text,
    {
      onObjectBegin: () => void keys.push(new Set()),
      onObjectEnd: () => void keys.pop(),
      onObjectProperty: (key, offset) => {
        if (keys.at(-1)?.has(key)) throw fault(source, offset, `the field ${shown(key)} is given twice`);
        keys.at(-1)?.add(key);
        lastKey = key;
      },
      onError: (code, offset, length, _line, column) => {
        const token = SECRET_KEY.test(lastKey) ? "***" : source.text.slice(offset, offset + length);
        const found = length === 0 ? "the end" : shown(token);
        const cause = SYNTAX[printParseErrorCode(code)] ?? "unexpected text";
        throw fault(source, offset, `not valid JSON: ${cause}, at ${found} (column ${column + 1})`);
      },
    },
    { disallowComments: true },
  );
}
