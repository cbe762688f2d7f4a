import type { Answer, Report } from "../../oracles/market/answers.js";

function subjectOf(report: Report): string | undefined {
  if (report.type === "obligation") return JSON.stringify([report.firm, report.symbol, report.side]);
  return report.type === "standing" ? JSON.stringify([report.firm]) : undefined;
}

/** What a status report says, with the empty string for how things stand before the first. */
function wordOf(report: Report): string {
  if (report.type === "obligation") return report.status === "off" ? "" : report.status;
  return report.type === "standing" ? String(report.grounds.toSorted()) : "";
}

/** A status is sent only on a change, so reports of it can be compared only while both sides last sent the same. */
export class Statuses {
  private readonly last = new Map<string, [due: string, given: string]>();
  private readonly astray = new Set<string>();

  get agree(): boolean {
    return this.astray.size === 0;
  }

  isAstray(report: Report): boolean {
    return this.astray.has(subjectOf(report) ?? "");
  }

  take(...answers: [due: Answer, given: Answer]): void {
    answers.forEach(({ reports }, side) => {
      for (const report of reports) {
        const subject = subjectOf(report);
        if (subject === undefined) continue;
        const words = this.last.get(subject) ?? ["", ""];
        words[side] = wordOf(report);
        this.last.set(subject, words);
        if (words[0] === words[1]) this.astray.delete(subject);
        else this.astray.add(subject);
      }
    });
  }
}
