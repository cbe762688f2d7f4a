import { readFileSync } from "node:fs";

// Derives acceptor/dictionary.json from QuickFIX's XML dictionaries. See acceptor/dictionary.ts for its notation.

const MESSAGE_TYPES = [..."012345ADFG"];
const FORMATS = {
  int: ["INT", "DAYOFMONTH"],
  count: ["LENGTH", "NUMINGROUP", "SEQNUM"],
  float: ["AMT", "FLOAT", "PERCENTAGE", "PRICE", "PRICEOFFSET", "QTY"],
  char: ["CHAR"],
  boolean: ["BOOLEAN"],
  timestamp: ["UTCTIMESTAMP"],
  date: ["LOCALMKTDATE", "UTCDATE", "UTCDATEONLY"],
  list: ["MULTIPLECHARVALUE", "MULTIPLESTRINGVALUE", "MULTIPLEVALUESTRING"],
};
/** MsgType and RefMsgType, whose lists leave out user-defined types. */
const OPEN_ENDED = ["35", "372"];

/** These files hold nothing but elements and quoted attributes. */
function parseXml(text) {
  const open = [{ children: [] }];
  for (const [, closing, element, attributes, empty] of text.matchAll(/<(\/?)(\w+)([^>]*?)(\/?)>/g)) {
    if (closing) open.pop();
    else {
      const pairs = [...attributes.matchAll(/(\w+)=(['"])(.*?)\2/g)].map(([, name, , value]) => [name, value]);
      const node = { ...Object.fromEntries(pairs), element, children: [] };
      open.at(-1).children.push(node);
      if (!empty) open.push(node);
    }
  }
  return open[0].children[0];
}

function ranges(numbers) {
  const runs = [];
  for (const number of [...new Set(numbers)].sort((a, b) => a - b)) {
    if (runs.at(-1)?.[1] === number - 1) runs.at(-1)[1] = number;
    else runs.push([number, number]);
  }
  return runs.map((run) => [...new Set(run)].join("-")).join(" ");
}

/** `files` are one dictionary, or the session layer's and then the application's. */
export function deriveDictionary(files) {
  const roots = files.map((file) => parseXml(readFileSync(file, "utf8")));
  const section = (name) =>
    roots.flatMap((root) => root.children.find((node) => node.element === name)?.children ?? []);
  const byName = (name) =>
    new Map(
      section(name)
        .toReversed()
        .map((node) => [node.name, node]),
    );
  const [fields, components] = [byName("fields"), byName("components")];
  const used = new Set();
  const layout = (nodes, needed = true) =>
    nodes.flatMap(({ element, name, required, children }) => {
      const isRequired = needed && required === "Y";
      if (element === "component") return layout(components.get(name).children, isRequired);
      used.add(fields.get(name));
      const word = fields.get(name).number + (isRequired ? "!" : "");
      return element === "group" ? [`${word}(`, ...layout(children, false), ")"] : [word];
    });
  const messages = section("messages");
  const bodyOf = (type) => layout(messages.find(({ msgtype }) => msgtype === type).children).join(" ");
  const layouts = {
    header: layout(section("header")).join(" "),
    trailer: layout(section("trailer")).join(" "),
    bodies: Object.fromEntries(MESSAGE_TYPES.map((type) => [type, bodyOf(type)])),
  };
  const tagsOf = (types) => [...used].filter(({ type }) => types.includes(type)).map(({ number }) => number);
  const isListed = ({ number, type, children }) =>
    children.length && type !== "BOOLEAN" && !OPEN_ENDED.includes(number);
  const valuesOf = ({ number, children }) => [number, children.map((value) => value.enum).join("|")];
  return {
    messageTypes: [...new Set(messages.map(({ msgtype }) => msgtype))].join(" "),
    tags: ranges([...fields.values()].map(({ number }) => Number(number))),
    ...layouts,
    formats: Object.fromEntries(Object.entries(FORMATS).map(([name, types]) => [name, tagsOf(types).join(" ")])),
    values: Object.fromEntries([...used].filter(isListed).map(valuesOf)),
  };
}
