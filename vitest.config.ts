import { configDefaults, defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{oracles,properties,reports,src,examples}/**/*.test.ts"],
    // These need Chromium, QuickFIX or a package install; `npm run test:system` runs them.
    exclude: [...configDefaults.exclude, "**/*.system.test.ts"],
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
