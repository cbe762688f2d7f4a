// Follows a guide as its reader would, with stand-ins for the engines and logs that the reader would bring.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished } from "vitest";
import { faulty } from "./cli.js";
import { blocksOf, commandsOf } from "./pages.js";

/** These go before a command's own flags, so that a page's own budget or seed stands. */
const budgets = (sessions) => ({
  run: `--seed 1 --workers 1 --sessions ${sessions}`,
  diff: `--seed 1 --sessions ${sessions}`,
  fuzz: "--seed 1 --workers 1",
});
const UNEXERCISED = 3;
const SIMULATOR_PORT = "9878";
const ENV = { ...process.env, NO_COLOR: "1", GITHUB_STEP_SUMMARY: "", npm_config_prefer_offline: "true" };

const fix = (from, to, seq, type, body) =>
  `8=FIX.4.2|35=${type}|49=${from}|56=${to}|34=${seq}|52=20251202-15:00:0${seq}|55=ABC|54=1|38=100|44=10|${body}|\n`;
const REQUEST = fix("CLIENT", "ENGINE", 1, "D", "11=a|40=2");
const REPORT = fix("ENGINE", "CLIENT", 2, "8", "11=a|37=1|17=1|150=0|39=0|151=100|14=0");

function writeStandIns(cwd, engine) {
  for (const name of ["engine", "my-engine", "old-build", "new-build"])
    writeFileSync(join(cwd, name), `#!/bin/sh\nexec ${engine}\n`, { mode: 0o755 });
  writeFileSync(join(cwd, "FIX.4.2-ENGINE-CLIENT.messages.log"), REQUEST + REPORT);
  writeFileSync(join(cwd, "inbound.log.gz"), gzipSync(REQUEST));
  writeFileSync(join(cwd, "outbound.log.gz"), gzipSync(REPORT));
}

/** A reader in one folder of a project that has bookcheck. The stand-in engines follow `rulebook`. */
export function readerIn(folder, { rulebook = "price-time", sessions = 20 } = {}) {
  // This is what npx would find, and starts sooner.
  const bookcheck = `"${join(folder, "node_modules/.bin/bookcheck")}"`;
  let port: string | undefined;

  /** The simulator takes a free port, and nothing is sent to the page's own, where another program may listen. */
  async function simulate(command, cwd) {
    const child = spawn("sh", ["-c", `exec ${command.replace(SIMULATOR_PORT, "0")}`], { cwd, env: ENV });
    onTestFinished(() => void child.kill());
    const [said] = await Promise.race([once(child.stdout, "data"), once(child.stderr, "data")]);
    expect(String(said)).toMatch(/^Listening .* on 127\.0\.0\.1:\d+\n$/);
    port = String(said).trim().split(":").at(-1);
  }

  /** Runs each `sh` block from the folder, checks each exit code, and gives all that was printed. */
  return async function follow(page, isSkipped = (_line) => false) {
    let printed = "";
    for (const block of blocksOf(page, "sh")) {
      let cwd = folder;
      const isFaulty = block.includes("--waive");
      writeStandIns(cwd, faulty(rulebook, isFaulty ? ["trades-at-takers-limit"] : []));
      for (const { line, exits } of commandsOf(block).filter(({ line }) => !isSkipped(line))) {
        const command = line
          .replace(/^npx bookcheck (\w+)/, (_, name) => `${bookcheck} ${name} ${budgets(sessions)[name] ?? ""}`)
          .replace(/--time \w+/, "--time 3s");
        if (line.startsWith("cd ")) cwd = join(cwd, line.slice(3));
        else if (line.includes("serve --fix")) await simulate(command, cwd);
        else {
          if (line.includes("--fix"))
            expect([port, line]).toEqual([expect.any(String), expect.stringContaining(`127.0.0.1:${SIMULATOR_PORT}`)]);
          const script = command.replace(`:${SIMULATOR_PORT}`, `:${port}`);
          const { status, stdout, stderr } = spawnSync("sh", ["-c", script], { cwd, env: ENV, encoding: "utf8" });
          // So small a budget, or so short a log, may not reach every clause.
          expect(exits === 0 ? [0, UNEXERCISED] : [exits], `${line}\n${stdout}${stderr}`).toContain(status);
          printed += stdout;
        }
      }
    }
    return printed;
  };
}
