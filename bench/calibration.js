// The surveys behind the figures in docs/calibrating.md:
//   npx tsx bench/calibration.js [values] [mixtures] [faults]
import { FAULTS } from "../properties/faults/index.js";
import {
  afterCalibrating,
  calibrateAndRun,
  clausesFor,
  EVERY_VALUE,
  findsSettings,
  mixtures,
} from "../src/calibrate/testing/survey.js";
import { printDeclarations } from "../src/wire/hello.js";

const SESSIONS = 100;

/** `aimed` designs have one setting each. It must be found, and the sessions are aimed at its clauses. */
async function honest(designs, aimed) {
  const times = [];
  let passed = 0;
  for (const [seed, design] of designs.entries()) {
    const found = await calibrateAndRun(design, { sessions: SESSIONS, seed, clauses: aimed ? clausesFor(design) : [] });
    const { listed, findings, declarations } = found;
    times.push(found.calibrationCpuMs / 1_000);
    if (listed.length + findings.length === 0 && (!aimed || findsSettings(design, declarations))) passed++;
    else console.log(JSON.stringify({ seed, design, declared: printDeclarations(declarations), listed, findings }));
  }
  const [median, most] = [times.length >> 1, -1].map((place) =>
    times
      .toSorted((a, b) => a - b)
      .at(place)
      .toFixed(1),
  );
  return `${passed} of ${designs.length} pass. Calibrating took ${median} s of CPU at the median, and ${most} s at most.`;
}

async function faulty() {
  const all = [];
  for (const fault of FAULTS) {
    const after = await afterCalibrating(fault);
    all.push(after);
    if (after.declarations)
      console.log(fault.id, JSON.stringify(printDeclarations(after.declarations)), after.fails ? "fails" : "PASSES");
  }
  const count = (test) => all.filter(test).length;
  return [
    `Of ${all.length}, ${count(({ declarations }) => !declarations)} had nothing declared,`,
    `${count(({ fails }) => fails)} fail in spite of a declaration, and ${count(({ fails }) => fails === false)} pass.`,
    `Calibration listed something for ${count(({ listed }) => listed.length > 0)}.`,
  ].join(" ");
}

const SURVEYS = {
  values: () => honest(EVERY_VALUE, true),
  mixtures: () => honest(mixtures(2, 100), false),
  faults: faulty,
};
const named = process.argv.slice(2);
for (const [name, survey] of Object.entries(SURVEYS)) {
  if (named.length === 0 || named.includes(name)) console.log(`${name}: ${await survey()}`);
}
