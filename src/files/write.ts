import { randomUUID } from "node:crypto";
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { accessError } from "./errors.js";

/** Writes a file, making its folder, so that a reader sees the old text or the new and never a part. */
export function writeAtomically(path: string, text: string): void {
  let draft: string | undefined;
  try {
    mkdirSync(dirname(path), { recursive: true });
    const old = statSync(path, { throwIfNoEntry: false });
    // A rename would put a file in the place of a device or a pipe.
    if (old && !old.isFile()) {
      writeFileSync(path, text);
      return;
    }
    const target = old ? realpathSync(path) : path;
    draft = join(dirname(target), `.${randomUUID()}.tmp`);
    writeFileSync(draft, text, { flag: "wx", mode: old?.mode });
    renameSync(draft, target);
  } catch (error) {
    if (draft && existsSync(draft)) rmSync(draft);
    throw accessError("write", path, error);
  }
}

/** Makes a folder and proves that it can be written to, so that a long run does not fail at its very end. */
export function requireWritable(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw accessError("write", folder, error);
  }
}
