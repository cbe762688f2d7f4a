// The reference with planted faults, on stdio. Its argument is JSON: { rulebook, faults, without, declares, follows }.
import { Reference } from "../../dist/oracles/engine/reference.js";
import { extend } from "../../dist/oracles/rulebook.js";
import { rulebookNamed } from "../../dist/oracles/rulebooks.js";
import { plantedRulebook } from "../../dist/properties/faults/fault.js";
import { FAULTS } from "../../dist/properties/faults/index.js";
import { referenceHello } from "../../dist/properties/reference-engine.js";
import { serveStream } from "../../dist/src/wire/serve-stream.js";
import { Server } from "../../dist/src/wire/server.js";

const { rulebook: id, faults = [], without = [], declares = {}, follows, rejectsAll } = JSON.parse(process.argv[2]);
const base = extend(rulebookNamed(id), rejectsAll ? { entry: { "book.valid": () => false } } : {});
const rulebook = faults.reduce(
  (planted, name) =>
    plantedRulebook(
      FAULTS.find((fault) => fault.id === name),
      planted,
    ),
  base,
);
const whole = referenceHello([rulebook], declares);
const hello = { ...whole, features: whole.features.filter((feature) => ![...without, "settings"].includes(feature)) };
await serveStream(new Server(hello, new Reference([rulebook], follows), console.error), process.stdin, process.stdout);
