import { existsSync } from "node:fs";
import { applyEdits, type JSONPath, modify } from "jsonc-parser";
import { readText } from "../files/text.js";
import { writeAtomically } from "../files/write.js";
import { type Declarations, printDeclarations } from "../wire/hello.js";

/** Sets these fields under `declare`, and leaves the rest of the file as it was. A new file begins with `fresh`. */
export function writeDeclarations(path: string, declarations: Declarations, fresh: object): void {
  const before = existsSync(path) ? readText(path) : undefined;
  const { settings = {}, ...fields } = printDeclarations(declarations);
  const changes: [JSONPath, unknown][] = [
    ...Object.entries(fields).map(([name, value]): [JSONPath, unknown] => [["declare", name], value]),
    ...Object.entries(settings).map(([name, value]): [JSONPath, unknown] => [["declare", "settings", name], value]),
  ];
  const start = before ?? `${JSON.stringify({ ...fresh, declare: {} }, null, 2)}\n`;
  const indent = /^[ \t]+(?=")/m.exec(start)?.[0] ?? "  ";
  const formattingOptions = {
    insertSpaces: !indent.includes("\t"),
    tabSize: indent.includes("\t") ? 4 : indent.length,
  };
  const after = changes.reduce(
    (text, [at, value]) => applyEdits(text, modify(text, at, value, { formattingOptions })),
    start,
  );
  if (after !== before) writeAtomically(path, after);
}
