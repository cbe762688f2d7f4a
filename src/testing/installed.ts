import { execFileSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { packageFile } from "../package.js";

const npm = (cwd, ...args) => execFileSync("npm", args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });

/** A new project outside the checkout, with bookcheck installed from `npm pack` or from the last commit. */
export function installedPackage(source) {
  const folder = mkdtempSync(join(tmpdir(), "bookcheck-user-"));
  writeFileSync(join(folder, "package.json"), JSON.stringify({ name: "user", private: true, type: "module" }));
  const packed = () =>
    JSON.parse(npm(packageFile(), "pack", "--ignore-scripts", "--json", "--pack-destination", folder))[0];
  const spec = source === "git" ? `git+${pathToFileURL(packageFile())}` : `./${packed().filename}`;
  npm(folder, "install", "--no-audit", "--no-fund", "--prefer-offline", spec, "vitest@4");
  return folder;
}
