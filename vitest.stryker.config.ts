import { defineConfig } from "vitest/config";

// The quick tests whose expected values come from the rule text. stryker.config.json names a tsconfig that does not
// exist, because Stryker cannot read one under TypeScript 7.
export default defineConfig({
  test: {
    include: [
      "oracles/**/*.test.ts",
      "properties/cases.test.ts",
      "properties/faults/*.test.ts",
      "src/catalogue/*.test.ts",
    ],
  },
});
