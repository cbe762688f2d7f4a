import { configDefaults, defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{oracles,properties,reports,src,examples}/**/*.test.ts"],
    // These are long, or need Chromium, QuickFIX or a package install. `npm run test:system` runs them.
    exclude: [...configDefaults.exclude, "**/*.system.test.ts"],
    // The sources are loaded and compiled once for each worker, and not for each file. So a test must leave no state.
    isolate: false,
    unstubEnvs: true,
    // By default one core is left idle, which on two cores is half the machine.
    maxWorkers: "100%",
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
