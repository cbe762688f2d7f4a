import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readConfig } from "../config.js";
import { scratch } from "../testing/cli.js";
import { open, scripted } from "./testing/peer.js";
import { order, session } from "./testing/sessions.js";

const CONFIG = { logonFields: { 553: "tester", 554: "hunter2", 9001: "sesame 7" } };
const ECHO = "58=tester gave hunter2 and sesame 7";
const SECRETS = /hunter|sesame/;

it.each([
  ["in its words", (_, peer) => peer.send(`35=5|${ECHO}`)],
  ["in its fields", (logon, peer) => peer.send({ ...logon, 35: "5" })],
  ["in a damaged message", (_, peer) => peer.socket.write(peer.bytes(`35=5|${ECHO}`).replace("gave", "GAVE"))],
  ["in plain text", (_, peer) => peer.socket.write("Sorry tester, not hunter2\n")],
])("keeps a password out of the error when a refusal repeats it %s", async (_, refuse) => {
  const { port } = await scripted((message, peer) => [refuse(message, peer)]);
  const { message } = await open(port, CONFIG, { timeoutMs: 300 }).catch((error) => error);
  expect(message).toMatch(/tester.*\*\*\*/);
  expect(message).not.toMatch(SECRETS);
});

it.each([
  ["a rejection", (order) => `35=8|11=${order[11]}|150=8|${ECHO}`],
  ["a rejection that is cut short", (order) => `35=8|11=${order[11]}|150=8|58=${"x".repeat(194)}hunter2`],
  ["a Logout", () => `35=5|${ECHO}`],
  ["a Reject", (order) => `35=3|45=${order[34]}|${ECHO}`],
])("keeps a password out of a transcript when %s repeats it", async (_, answer) => {
  const { port } = await scripted((message, peer) => void (message[35] === "D" && peer.send(answer(message))));
  const transcripts = JSON.stringify(await (await open(port, CONFIG)).play([session([order("a", "buy", 1, "10")])]));
  expect(transcripts).toContain("***");
  expect(transcripts).not.toMatch(SECRETS);
});

it.each([
  '"logonFields": {"554": 7654321}',
  '"logonFields": {"554": "hunter\\u00e9"}',
  '"logonFields": {"554": {"value": "hunter2"}}',
  '"logonFields": {"554": hunter2}',
  '"logonFields": {"554": "hunter\\q"}',
  '"logonFields": "554=hunter2"',
  '"tls": {"passphrase": 7654321}',
  '"tls": {"passphrase": "hunter2", "CA": "ca.pem"}',
])("does not quote the password in its complaint about %s", (entry) => {
  const path = join(scratch(), "config.json");
  writeFileSync(path, `{"fixSession": {${entry}}}`);
  expect(() => readConfig(path)).toThrow(/logonFields|tls|not valid JSON/);
  expect(() => readConfig(path)).not.toThrow(/hunter|7654321/);
});
