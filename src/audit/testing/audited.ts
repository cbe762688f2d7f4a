import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "../../testing/cli.js";
import { auditFiles } from "../audit.js";
import { concludeAudit } from "../conclude.js";

/** Audits files with these contents, each a list of lines or some bytes, and gives the report. */
export async function audited(contents, plan = {}) {
  const folder = scratch();
  const files = contents.map((content, index) => {
    const file = join(folder, `${index + 1}.log`);
    writeFileSync(file, Buffer.isBuffer(content) ? content : [...content].join("\n"));
    return file;
  });
  const whole = { named: [], clauses: [], basis: "all", ...plan };
  const circumstances = { ...whole, files, startedAt: new Date(), replayFlags: [] };
  const { result, cases } = concludeAudit(await auditFiles(files, whole), circumstances);
  return {
    ...result,
    cases,
    found: result.findings.map(({ clause }) => clause),
    notes: result.qualifications.join("\n").replaceAll(`${folder}/`, ""),
    clause: (id) => result.clauses.find((each) => each.id === id),
  };
}
