import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "../../errors.js";
import { scratch } from "../../testing/cli.js";

/** Writes a file that is removed when the test ends, and gives its path. */
export function fileOf(content, name = "input") {
  const path = join(scratch(), name);
  writeFileSync(path, content);
  return path;
}

/** What a reader says of a bad file, without the file's name: "3: time goes back". */
export function refusal(read, content) {
  const path = fileOf(content);
  try {
    read(path);
  } catch (error) {
    if (error instanceof UsageError && error.message.startsWith(`${path}:`))
      return error.message.slice(path.length + 1).trim();
    throw error;
  }
  throw new Error("The file was accepted.");
}

/** Ways of saving one text. */
export const SAVED_AS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16LE": (text) => Buffer.from(text, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(text, "utf16le").swap16(),
  "UTF-16LE with a mark and CRLF": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "UTF-16BE with a mark": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  CR: (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "no last line end": (text) => Buffer.from(text.trimEnd()),
};
