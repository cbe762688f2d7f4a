import { expect, test } from "vitest";
import { adapterEngine } from "../../src/engines/adapter.js";
import { runOn } from "../../src/run/testing/runs.js";
import createAdapter from "./adapter.js";

// Each defect needs stops, or two features that no list here has together. So a finding would be the adapter's own.
test.each([["fok", "replace"], ["fok", "post-only"], ["stp-cancel-oldest"]])(
  "the adapter causes no finding of its own: the library passes with %s",
  async (...more) => {
    const adapter = createAdapter();
    const hello = { ...adapter.hello(), features: ["market", "ioc", "book", "depth", "restart", ...more] };
    const engine = await adapterEngine({ ...adapter, hello: () => hello }, { timeoutMs: 20_000 });
    const { findings, statusOf } = await runOn(engine, { sessions: 90 });
    expect([findings, statusOf("book.depth"), statusOf("engine.restart")]).toEqual([[], "pass", "pass"]);
  },
);
