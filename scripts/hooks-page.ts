import { readFileSync } from "node:fs";
import { packageFile } from "../src/package.js";

// docs/hooks.md is the declarations themselves, with their comments, so it cannot drift from the code.

/** An exported type: its name, its file, and of a class with many members those that a rulebook has use for. */
type Entry = readonly [name: string, file: string, members?: string];

const SECTIONS: readonly (readonly [title: string, introduction: string, entries: readonly Entry[]])[] = [
  [
    "The definition",
    "What `defineRulebook` takes.",
    [
      ["RulebookDefinition", "src/rulebook/definition.ts"],
      ["InstructionDefinition", "src/rulebook/definition.ts"],
      ["KindDefinition", "src/rulebook/definition.ts"],
      ["SettingDefinition", "oracles/market/definitions.ts"],
      ["Clause", "oracles/clause.ts"],
      ["Parameters", "oracles/parameters.ts"],
    ],
  ],
  [
    "Logic",
    `An order is made by \`admit\`, must pass every entry check, and goes to \`arrive\`. That finds its \`ownPrice\` and \`reach\`,
and walks the other side in priority order. For each resting order it asks \`tradePrice\`, the trade checks, \`stopsAt\` and
\`takes\`, in that order. Then \`keeps\` says whether the trades stand, and \`dispose\` deals with what is left, by way of
\`place\`. After every event \`settle\` refills reserves, moves pegs, trades any resting orders that now meet, and calls
\`cancelStranded\`. Those trades ask \`tradePrice\`, the trade checks and \`takes\`, but not \`stopsAt\` or \`keeps\`.

Call \`inherited.name(...)\` for what a hook did before your change, and \`market.rules.name(...)\` for any other hook.`,
    [
      ["Rules", "oracles/rules.ts"],
      ["EntryCheck", "oracles/rules.ts"],
      ["TradeCheck", "oracles/rules.ts"],
      ["Market", "oracles/engine/market.ts"],
      ["Order", "oracles/engine/order.ts"],
      ["BookSide", "oracles/engine/book-side.ts", "level best orders bestShown shows"],
      ["Venue", "oracles/engine/venue.ts", "rulebook settings date close time eventNumber orders reports reject"],
      ["Pairing", "oracles/engine/order.ts"],
      ["Placement", "oracles/engine/order.ts"],
      ["Sweep", "oracles/engine/sweep.ts"],
      ["Fill", "oracles/engine/sweep.ts"],
      ["Removal", "oracles/engine/sweep.ts"],
    ],
  ],
  [
    "Properties",
    "A property sees only the events and the engine's answers. [Properties](properties.md) says what one may assume.",
    [
      ["Property", "properties/evidence/property.ts"],
      ["Verdict", "properties/evidence/property.ts"],
      ["Complaint", "properties/evidence/property.ts"],
      ["Step", "properties/evidence/step.ts"],
      ["Subjects", "properties/evidence/step.ts"],
      ["ObservedTrade", "properties/evidence/step.ts"],
      ["ObservedPrice", "properties/evidence/step.ts"],
      ["Arrival", "properties/evidence/step.ts"],
      ["Replacement", "properties/evidence/step.ts"],
      ["ObservedOrder", "properties/evidence/order.ts", "id terms side kind market limit hidden open filled row"],
      ["ObservedMarket", "properties/evidence/market.ts", "security lot state nbbo trading tick"],
      ["Rank", "properties/evidence/ranks.ts"],
      ["Range", "properties/evidence/ranks.ts"],
      ["Nbbo", "properties/evidence/nbbo.ts"],
    ],
  ],
  [
    "Scenarios",
    "`SomeTerms` is any of an order's terms, as [the protocol](protocol.md) names them.",
    [
      ["Scenario", "properties/generators/scenario.ts"],
      [
        "Script",
        "properties/generators/script.ts",
        "random side contra market time firms lot symbol can has tick step at open find waitUntil send order bid offer flash hit cancel replace quote quoteAt sale register",
      ],
      ["RandomSource", "properties/generators/random.ts"],
      ["Generating", "properties/family.ts"],
    ],
  ],
];

const COMMENT = String.raw`(?:/\*\*(?:(?!\*/)[^])*\*/\n *)?`;

/** A class's public members, without their bodies. Those that the constructor declares come first. */
function membersOf(body: string): { name: string; text: string }[] {
  const declared = [...body.matchAll(/^ {4}(?:public |(readonly ))(\w+)(: [^\n]*),$/gm)].map(
    ([, readonly = "", name = "", type]) => ({ name, text: `${readonly}${name}${type};` }),
  );
  const member = new RegExp(
    String.raw`^ {2}(${COMMENT})((?:readonly |get )?(\w+)(?=[<(:]| =)[^]*?)(?:;| \{\}?)$`,
    "gm",
  );
  const written = [...body.matchAll(member)].map(([, comment, signature = "", name = ""]) => ({
    name,
    text: `${comment}${signature.replace(/^((?:readonly )?\w+: .*?) = .*/s, "$1")};`,
  }));
  return [...declared, ...written.filter(({ name }) => name !== "constructor")];
}

function declarationOf([name, file, wanted]: Entry): string {
  const source = readFileSync(packageFile(file), "utf8").replaceAll("\r\n", "\n");
  const pattern = String.raw`^(${COMMENT})export (interface|class|type) ${name}\b((?:[^\n]*;|[^]*?\n[})];?))$`;
  const [, comment, keyword, body] = new RegExp(pattern, "m").exec(source) ?? [];
  if (body === undefined) throw new RangeError(`${file} does not declare ${name}`);
  if (keyword !== "class") return `${comment}${keyword} ${name}${body}`;
  const members = membersOf(body);
  const chosen = wanted?.split(" ").map((each) => {
    const found = members.find((member) => member.name === each);
    if (!found) throw new RangeError(`${name} has no member ${each}`);
    return found;
  });
  return `${comment}class ${name} {\n${(chosen ?? members).map(({ text }) => `  ${text}\n`).join("")}}`;
}

export function renderHooksPage(): string {
  const sections = SECTIONS.flatMap(([title, introduction, entries]) => [
    `## ${title}`,
    introduction,
    ...entries.flatMap((entry) => [`### ${entry[0]}`, `\`\`\`ts\n${declarationOf(entry)}\n\`\`\``]),
  ]);
  return `${[
    "# Hooks",
    `This is the reference for [a rulebook of your own](changing-a-rule.md). Each heading is a type that \`bookcheck\` exports.
A price is whole micro-dollars, and a time is nanoseconds since midnight Eastern. \`npm run generate\` writes this page
from the declarations.`,
    ...sections,
  ].join("\n\n")}\n`;
}
