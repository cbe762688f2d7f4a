// An engine on stdio, with a planted fault in the fault's own rulebook or with none.
// Usage: node bench/planted-engine.js RULEBOOK,RULEBOOK [FAULT]
import { Reference } from "../dist/oracles/engine/reference.js";
import { rulebookNamed } from "../dist/oracles/rulebooks.js";
import { plantedRulebook } from "../dist/properties/faults/fault.js";
import { FAULTS } from "../dist/properties/faults/index.js";
import { referenceHello } from "../dist/properties/reference-engine.js";
import { tuneRuntime } from "../dist/src/cli/tune.js";
import { serveStream } from "../dist/src/wire/serve-stream.js";
import { Server } from "../dist/src/wire/server.js";

tuneRuntime();
const [ids, name] = process.argv.slice(2);
const fault = FAULTS.find(({ id }) => id === name);
const rulebooks = ids.split(",").map((id) => (id === fault?.rulebook ? plantedRulebook(fault) : rulebookNamed(id)));
const server = new Server(referenceHello(rulebooks), new Reference(rulebooks), console.error);
await serveStream(server, process.stdin, process.stdout);
