// What the tests need from a page of the manual.

const FENCED = /^```(\w*)\n(.*?)^```$/gms;

export const blocksOf = (page: string, language: string): string[] =>
  [...page.matchAll(FENCED)].flatMap(([, name, code]) => (name === language ? (code as string) : []));

/** A block's commands, one to a line or with a here-document, and the exit code that a comment gives each. */
export const commandsOf = (block: string) =>
  [...block.matchAll(/^.*<<'(\w+)'\n[\s\S]*?^\1$|^.+$/gm)].map(([text]) => ({
    line: text.replace(/ +# .*$/, ""),
    exits: Number(/# exits (\d)/.exec(text)?.[1] ?? 0),
  }));

/** The targets of its links and pictures, but for those on the web. */
export const linksOf = (page: string): string[] =>
  [...page.replace(FENCED, "").matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, target]) => target as string);

/** Its headings, as GitHub makes anchors of them. */
export const anchorsOf = (page: string): string[] =>
  [...page.replace(FENCED, "").matchAll(/^#+ (.+)$/gm)].map(([, title]) =>
    (title as string)
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
