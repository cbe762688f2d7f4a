import type { Note } from "../../oracles/engine/venue.js";
import type { Answer } from "../../oracles/market/answers.js";

/** Counts the events of one session at which each clause decided an outcome that was observed. */
export class Hits {
  private readonly counts = new Map<string, number>();
  /** By order, the clauses that set where it stands and that nothing has shown yet. */
  private readonly unseen = new Map<string, string[]>();
  private refusedAny = false;
  private acceptedAny = false;

  /** Takes in an event that the engine answered rightly. */
  add(held: readonly string[], notes: readonly Note[], answer: Answer): void {
    const seen = [...held];
    for (const { clause, orders, latent } of notes) {
      if (!latent || answer.book) seen.push(clause);
      else for (const id of orders) this.defer(id, clause);
    }
    for (const report of answer.reports) {
      if (report.type === "accepted") this.acceptedAny = true;
      else if (report.type === "rejected") this.refusedAny = true;
      else if (this.unseen.size === 0) continue;
      else if (report.type === "trade") seen.push(...this.reveal(report.maker));
      else if (report.type === "cancelled" || report.type === "routed") this.unseen.delete(report.id);
    }
    seen.forEach((clause, index) => {
      if (seen.indexOf(clause) === index) this.counts.set(clause, (this.counts.get(clause) ?? 0) + 1);
    });
  }

  /** A refusal shows nothing of an engine that refuses everything, so such a session gives no evidence. */
  get byClause(): ReadonlyMap<string, number> {
    return this.refusedAny && !this.acceptedAny ? new Map() : this.counts;
  }

  addTo(totals: Map<string, number>): void {
    for (const [clause, count] of this.byClause) totals.set(clause, (totals.get(clause) ?? 0) + count);
  }

  private defer(id: string, clause: string): void {
    const clauses = this.unseen.get(id) ?? [];
    if (!clauses.includes(clause)) this.unseen.set(id, [...clauses, clause]);
  }

  private reveal(id: string): readonly string[] {
    const clauses = this.unseen.get(id) ?? [];
    this.unseen.delete(id);
    return clauses;
  }
}
