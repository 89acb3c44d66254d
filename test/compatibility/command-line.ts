type HelpOf = (path: readonly string[]) => string | Promise<string>;

/** One line for each command, flag, choice of a value and environment variable that `--help` shows. */
export async function listCommandLine(helpOf: HelpOf, path: readonly string[] = []): Promise<string[]> {
  const [help, commands = ""] = (await helpOf(path)).split(/^Commands:\n/m);
  const name = ["entente", ...path].join(" ");
  const lines = [name];
  // An entry is a term, two spaces, and a description that may continue on further indented lines.
  for (const [, term = "", description = ""] of help!.matchAll(/^ {2}(?!entente )(\S+(?: \S+)*)(.*(?:\n {3,}.*)*)/gm)) {
    const value = / ([<[])(.*)/.exec(term);
    const choices = /\(choices:\s+((?:"[^"]+",?\s*)+)/.exec(description)?.[1]?.match(/[\w-]+/g) ?? [];
    const variable = /env:\s+(\w+)/.exec(description)?.[1];
    for (const flag of term.match(/(?<=^| )--?[\w-]+/g) ?? []) lines.push(`${name} ${flag}${value ? " VALUE" : ""}`);
    const subject = /--[\w-]+/.exec(term)?.[0] ?? "ARGUMENT";
    lines.push(...choices.map((choice) => `${name} ${subject} ${choice}`));
    if (variable) lines.push(`${name} ${subject} from ${variable}`);
  }
  const names = [...commands.split("\n\n")[0]!.matchAll(/^ {2}(?!help )([\w-]+)/gm)].map(([, command]) => command!);
  for (const command of names) lines.push(...(await listCommandLine(helpOf, [...path, command])));
  return lines;
}
