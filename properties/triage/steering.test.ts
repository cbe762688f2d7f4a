import { expect, test } from "vitest";
import { steeredEngine } from "./steering.js";

test("fresh names are new in each session, keep an integer id an integer, and are undone in the answers", async () => {
  const sent = [];
  const echo = {
    play: async (sessions) =>
      sessions.map(({ events }) => {
        sent.push(events.map(({ id }) => id));
        return { answers: events.map(({ id }) => ({ reports: [{ type: "rejected", id }] })) };
      }),
  };
  const session = { start: { securities: [] }, events: ["7", "a"].map((id) => ({ type: "cancel", id })) };
  const played = await steeredEngine(echo, {}, { freshNames: true }).play([session, session]);
  expect(new Set([...sent.flat(), "7", "a"]).size).toBe(6);
  expect(sent.flat().map((id) => /^\d+$/.test(id))).toEqual([true, false, true, false]);
  expect(played.flatMap(({ answers }) => answers.map(({ reports }) => reports[0].id))).toEqual(["7", "a", "7", "a"]);
});
