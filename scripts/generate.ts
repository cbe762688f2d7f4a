import { renderManual } from "../src/catalogue/manual.js";
import { jsonSchemas } from "../src/files/json-schemas.js";
import { writeAtomically } from "../src/files/write.js";
import { packageFile } from "../src/package.js";
import { renderHooksPage } from "./hooks-page.js";

for (const [name, text] of jsonSchemas()) writeAtomically(packageFile("schemas", name), text);
writeAtomically(packageFile("docs", "rules.md"), renderManual());
writeAtomically(packageFile("docs", "hooks.md"), renderHooksPage());
