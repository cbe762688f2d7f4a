const MASK = "***";

/** A shorter value of a variable is a flag, and masking it would spoil the command. */
const SHORTEST_SECRET = 4;
const SECRET_WORD =
  /(pass(word|wd|phrase|code)|secret|token|credential|(api|access|private|licen[cs]e)key)s?$|^(pass|pw|pwd|keys?|creds|auth|authorization|cookie|pin)$/;

/** `DB_PASSWORD`, `--api-key` and `authToken` are, and `--key-file` and `--bypass` are not. */
function isSecretName(name: string): boolean {
  const words = name
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .split(/[^a-z]+/)
    .filter(Boolean);
  return !/^(file|path|dir)$/.test(words.at(-1) ?? "") && words.some((word) => SECRET_WORD.test(word));
}

/** One word of a shell command, whatever its quoting. */
const WORD = String.raw`(?:"(?:[^"\\]|\\.)*"|'[^']*'|\\.|[^\s"'\\;|&])+`;

/** Each has a name, and then what leads up to the value. */
const NAMED_VALUES = [
  new RegExp(String.raw`(?<![\w.-])([\w.-]+)(=)(?=(${WORD}))`, "g"),
  new RegExp(String.raw`(?<![^\s"'])(--?[\w.-]+)(\s+)(?=(?!--)(${WORD}))`, "g"),
  /"([\w.-]+)(\\?"\s*:\s*\\?")(?=([^"\\]+))/g,
  /\b(Authorization|Cookie|X-[\w-]+)(:\s*)(?=([^"']+))/gi,
];

/**
 * A command or an address as a report may hold it. It masks the value of a variable, flag or field that is named like a
 * secret, the password of a URL, and the value of any such variable of the environment, which a shell may have put in.
 */
export function withoutSecrets(command: string, env: NodeJS.ProcessEnv = process.env): string {
  const spans: [from: number, to: number][] = [];
  for (const pattern of NAMED_VALUES) {
    for (const { 0: lead, 1: name = "", 3: value = "", index } of command.matchAll(pattern)) {
      // A reference to a variable gives nothing away.
      const isReference = /^"?\$\{?\w+\}?"?$/.test(value);
      if (isSecretName(name) && !isReference) spans.push([index + lead.length, index + lead.length + value.length]);
    }
  }
  for (const { 0: whole, 1: password = "", index } of command.matchAll(
    /(?<![\w.%-])[\w.%-]*:(?!\/\/)([^\s"']+)@(?=[\w[])(?!sha256:)/g,
  ))
    spans.push([index + whole.length - 1 - password.length, index + whole.length - 1]);
  for (const [name, value = ""] of Object.entries(env)) {
    if (!isSecretName(name) || /^(OLD)?PWD$/.test(name) || value.length < SHORTEST_SECRET) continue;
    for (let at = command.indexOf(value); at >= 0; at = command.indexOf(value, at + 1))
      spans.push([at, at + value.length]);
  }
  let masked = "";
  let done = 0;
  for (const [from, to] of spans.sort(([a], [b]) => a - b)) {
    if (from >= done) masked += command.slice(done, from) + MASK;
    done = Math.max(done, to);
  }
  return masked + command.slice(done);
}
