// Lists within one cell. A name with a separator or a bracket in it stands in double quotes.

/** Parts the text at each of the `separators` that stands outside quotes and brackets. */
export function splitList(text: string, separators: string): string[] {
  const parts = [""];
  let [depth, quoted] = [0, false];
  for (const character of text) {
    if (character === '"' && (quoted || /^\s*$|"$/.test(parts.at(-1) ?? ""))) quoted = !quoted;
    else if (!quoted) depth = Math.max(0, depth + ("[(".includes(character) ? 1 : "])".includes(character) ? -1 : 0));
    if (!quoted && depth === 0 && separators.includes(character)) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim()).filter((part) => part !== "");
}

/** A list as programs print it: `[1, 2]` or `{'crane': 1}`. */
export const withoutBrackets = (text: string): string => /^[[{](.*)[\]}]$/s.exec(text)?.[1] ?? text;

/** A leading name in quotes, and what follows it. */
export function unquote(text: string): { name: string; rest: string } | undefined {
  const [, double, single, rest = ""] = /^(?:"((?:[^"]|"")*)"|'([^']*)')(.*)$/s.exec(text) ?? [];
  const name = double?.replaceAll('""', '"') ?? single;
  return name === undefined ? undefined : { name, rest: rest.trim() };
}

export const inQuotes = (text: string): string => `"${text.replaceAll('"', '""')}"`;

export function quoteName(name: string): string {
  return /^[\p{L}\p{N}]([\p{L}\p{N} ._]*[\p{L}\p{N}])?$/u.test(name) ? name : inQuotes(name);
}
