// The compiler writes plain files, and `npx bookcheck` in a checkout runs this one as it stands.
import { chmodSync } from "node:fs";

chmodSync(new URL("../dist/src/cli/main.js", import.meta.url), 0o755);
