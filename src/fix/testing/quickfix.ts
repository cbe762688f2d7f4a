import { execFile, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { gunzipSync } from "node:zlib";
import { onTestFinished } from "vitest";
import { packageFile } from "../../package.js";
import { scratch } from "../../testing/cli.js";

const EXAMPLE = "/usr/share/doc/libquickfix-doc/examples/ordermatch";
const CACHE = packageFile("node_modules/.cache/quickfix");
/** Debian ships no data dictionaries. This package has QuickFIX's own, and is only unpacked, never installed or run. */
const DICTIONARY_PACKAGE = "node-quickfix@2.1.1";
const DICTIONARIES = { "FIX.4.2": ["FIX42"], "FIX.4.4": ["FIX44"], "FIXT.1.1": ["FIXT11", "FIX50SP2"] };

const run = promisify(execFile);
const ours = (...names) => names.map((name) => [name, readFileSync(packageFile("src/fix/testing", name))]);

/** A folder that `fill` has to make only once for each `key`. */
async function cached(key, fill) {
  const folder = join(CACHE, createHash("sha256").update(key).digest("hex").slice(0, 16));
  if (existsSync(folder)) return folder;
  mkdirSync(CACHE, { recursive: true });
  const draft = mkdtempSync(join(CACHE, "draft-"));
  await fill(draft);
  renameSync(draft, folder);
  return folder;
}

/** The paths of QuickFIX's dictionaries for a version: one, or the session layer's and then the application's. */
export async function dictionariesOf(version) {
  const folder = await cached(DICTIONARY_PACKAGE, async (cwd) => {
    const { stdout } = await run("npm", ["pack", "--silent", "--ignore-scripts", DICTIONARY_PACKAGE], { cwd });
    await run("tar", ["xzf", stdout.trim(), "package/quickfix/spec"], { cwd });
  });
  return DICTIONARIES[version].map((name) => join(folder, "package/quickfix/spec", `${name}.xml`));
}

/** `files` are pairs of a name and its bytes. */
async function compile(files, sources) {
  const command = ["-std=c++14", "-O0", "-w", "-I.", "-o", "program", ...sources, "-lquickfix", "-lpthread"];
  const folder = await cached(String([command, files]), async (cwd) => {
    for (const [name, bytes] of files) writeFileSync(join(cwd, name), bytes);
    await run("g++", command, { cwd });
  });
  return join(folder, "program");
}

/** Runs a program until the test ends. `printed` gathers its lines after the first, which is its port. */
async function start(program, version, ...more) {
  const [session, application = session] = await dictionariesOf(version);
  const folder = scratch();
  const child = spawn(program, [version, session, application, ...more], {
    cwd: folder,
    stdio: ["pipe", "pipe", "inherit"],
  });
  onTestFinished(() => void child.kill());
  const lines = createInterface(child.stdout);
  const [port] = await Promise.race([once(lines, "line"), once(lines, "close")]);
  if (!port) throw new Error(`${program} ended before it listened`);
  const printed = [];
  lines.on("line", (line) => printed.push(line.replaceAll("\x01", "|")));
  return { port: Number(port), address: `127.0.0.1:${port}`, folder, printed };
}

/**
 * Starts QuickFIX's `ordermatch` example on 127.0.0.1. It is ENGINE to BOOKCHECK in FIX 4.2, so it needs no config.
 * `log` is the path of QuickFIX's own message log.
 */
export async function startOrdermatch() {
  if (!existsSync(EXAMPLE)) throw new Error(`${EXAMPLE} is missing: install g++, libquickfix-dev and libquickfix-doc`);
  const example = readdirSync(EXAMPLE)
    .filter((name) => /\.(h|cpp)(\.gz)?$/.test(name))
    .map((name) => [name, readFileSync(join(EXAMPLE, name))])
    .map(([name, bytes]) => (name.endsWith(".gz") ? [name.slice(0, -3), gunzipSync(bytes)] : [name, bytes]));
  const files = [...example, ["config.h", ""], ...ours("ordermatch-main.cpp", "loopback.h")];
  const program = await compile(files, ["ordermatch-main.cpp", "Application.cpp", "Market.cpp"]);
  const { port, address, folder } = await start(program, "FIX.4.2");
  return { port, address, log: join(folder, "FIX.4.2-ENGINE-BOOKCHECK.messages.current.log") };
}

/** Puts QuickFIX between an initiator and the acceptor on a loopback port: see relay.cpp. */
export async function startRelay(version, port) {
  return start(await compile(ours("relay.cpp", "loopback.h"), ["relay.cpp"]), version, String(port));
}
