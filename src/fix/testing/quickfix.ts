import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { gunzipSync } from "node:zlib";
import { onTestFinished } from "vitest";
import { packageFile } from "../../package.js";
import { scratch } from "../../testing/cli.js";

const EXAMPLE = "/usr/share/doc/libquickfix-doc/examples/ordermatch";
const run = promisify(execFile);
const ours = (name) => packageFile("src/fix/testing", name);

async function compile(folder, sources) {
  const flags = ["-std=c++14", "-O0", "-w", "-I.", "-o", "program"];
  await run("g++", [...flags, ...sources, "-lquickfix", "-lpthread"], { cwd: folder });
  return join(folder, "program");
}

/**
 * Builds and starts QuickFIX's `ordermatch` example on 127.0.0.1, until the test ends. It is ENGINE to BOOKCHECK, so
 * it needs no config. `log` is the path of QuickFIX's own message log.
 */
export async function startOrdermatch() {
  if (!existsSync(EXAMPLE)) throw new Error(`${EXAMPLE} is missing: install g++, libquickfix-dev and libquickfix-doc`);
  const folder = scratch();
  for (const name of readdirSync(EXAMPLE).filter((name) => /\.(h|cpp)(\.gz)?$/.test(name))) {
    const bytes = readFileSync(join(EXAMPLE, name));
    writeFileSync(join(folder, name.replace(/\.gz$/, "")), name.endsWith(".gz") ? gunzipSync(bytes) : bytes);
  }
  writeFileSync(join(folder, "config.h"), "");
  const program = await compile(folder, [ours("ordermatch-main.cpp"), "Application.cpp", "Market.cpp"]);
  const child = spawn(program, { cwd: folder, stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => void child.kill());
  const port = Number((await once(child.stdout, "data"))[0]);
  return { port, address: `127.0.0.1:${port}`, log: join(folder, "FIX.4.2-ENGINE-BOOKCHECK.messages.current.log") };
}

/** Builds a QuickFIX initiator and runs it against a loopback port. Gives the lines that it printed. */
export async function runQuickfixClient(port) {
  const { stdout } = await run(await compile(scratch(), [ours("client.cpp")]), [String(port)]);
  return stdout.trim().split("\n");
}
