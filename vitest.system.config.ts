import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{reports,src,examples}/**/*.system.test.ts"],
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
