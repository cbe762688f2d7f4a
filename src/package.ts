import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const manifest = createRequire(import.meta.url).resolve("bookcheck/package.json");

/** The path of a file that ships in the package, whether this runs from source or from the build. */
export const packageFile = (...parts: string[]): string => join(dirname(manifest), ...parts);

export const VERSION: string = JSON.parse(readFileSync(manifest, "utf8")).version;
