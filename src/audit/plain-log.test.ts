import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { sessionAt } from "../../properties/generators/session.js";
import { referenceHello } from "../../properties/reference-engine.js";
import { open, recording, serve } from "../fix/testing/peer.js";
import { scratch } from "../testing/cli.js";
import { auditFiles } from "./audit.js";

const SESSIONS = 120;

test.each(["nsx-2010", "edga-2016", "edgx-2017", "edga-2025"])(
  "the reference's orders and answers under %s, with the market data taken out of the log, draw no finding",
  async (id) => {
    const rulebook = rulebookNamed(id);
    const whole = referenceHello([rulebook]);
    const hello = { ...whole, features: whole.features.filter((each) => each !== "settings" && each !== "book") };
    const { port, lines } = await recording(await serve([rulebook]));
    const engine = await open(port);
    const file = join(scratch(), "plain.log");
    const accused = [];
    let judged = 0;
    for (let index = 0; index < SESSIONS; index++) {
      const session = sessionAt({ rulebook, hello }, 1, index);
      await engine.play([session]);
      const plain = lines.splice(0).filter((line) => /\p{Cc}35=[DFG89]\p{Cc}/u.test(line));
      if (!plain.some((line) => line.includes("150=0"))) continue;
      writeFileSync(file, plain.join("\n"));
      const plan = { named: [rulebook], clauses: [], basis: "all", securities: session.start.securities };
      const { rulebooks, log } = await auditFiles([file], plan);
      accused.push(...rulebooks[0].drafts.map(({ caseText }) => caseText));
      accused.push(...log.findings.map(({ caseText }) => caseText));
      judged += rulebooks[0].clauses.find((clause) => clause.id === "book.quantity")?.hits ?? 0;
    }
    expect(accused).toEqual([]);
    expect(judged).toBeGreaterThan(SESSIONS);
  },
);
