import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { OrderBook } from "nodejs-order-book";
import { describe, expect, test } from "vitest";
import { moduleFile } from "../../src/engines/testing/modules.js";
import { bookcheck } from "../../src/testing/cli.js";

const ADAPTER = new URL("adapter.js", import.meta.url);

describe("the defects of nodejs-order-book 10.1.1, on its own API", () => {
  function postOnlySellAboveABid() {
    const book = new OrderBook();
    book.limit({ id: "sell", side: "sell", size: 2, price: 101, postOnly: true });
    book.limit({ id: "bid", side: "buy", size: 1, price: 100 });
    return book;
  }

  test("a post-only order forgets that it is one after a partial fill, and takes when it is repriced", () => {
    const book = postOnlySellAboveABid();
    book.limit({ id: "lift", side: "buy", size: 1, price: 101 });
    const { err, done } = book.modify("sell", { price: 100 });
    expect(err).toBeNull();
    expect(done.map(({ id }) => id)).toEqual(["bid", "sell"]);
  });

  test("a post-only order is gone after a replace that was refused", () => {
    const book = postOnlySellAboveABid();
    expect(book.modify("sell", { price: 100 }).err.message).toMatch(/post-only/i);
    expect(book.order("sell")).toBeUndefined();
    expect(book.depth()).toEqual([[], [[100, 1]]]);
  });
});

describe("the adapter", () => {
  const flags = ["--seed", "1", "--sessions", "2000"];

  test("lets a run find both defects, and shrink them", async () => {
    const { code, cwd, report } = await bookcheck(["run", "--adapter", fileURLToPath(ADAPTER), ...flags]);
    expect(code).toBe(1);
    const { findings } = report();
    const lastReports = findings.map(({ sessions }) => sessions.at(-1).steps.at(-1).answer.reports.at(-1).type);
    expect(new Set(lastReports)).toEqual(new Set(["trade", "rejected"]));
    for (const finding of findings) {
      expect(finding.events).toBeLessThanOrEqual(4);
      expect(readFileSync(join(cwd, "bookcheck-report", finding.case), "utf8")).toMatch(/"postOnly":true.*"replace"/s);
    }
  });

  // Both defects need both features, so whatever was left would be a third defect or the adapter's own.
  test.each(["post-only", "replace"])(
    "causes no finding of its own: without %s the library passes",
    async (feature) => {
      const narrowed = moduleFile(
        "adapter.mjs",
        `import create from "${ADAPTER}";
      const adapter = create();
      const hello = adapter.hello();
      const features = hello.features.filter((name) => name !== "${feature}");
      export default { ...adapter, hello: () => ({ ...hello, features }) };`,
      );
      const { code, report } = await bookcheck(["run", "--adapter", narrowed, ...flags]);
      expect(report().findings).toEqual([]);
      expect(code).toBe(0);
    },
  );
});
