import type { Line } from "./line.ts";

const LONGEST_LABEL = 60;
const ANSWERS = ["propose", "refuse", "agree", "inform", "failure", "not-understood"];

/** A sequence diagram. Answers are dotted. */
export function formatMermaid(lines: readonly Line[]): string {
  const names = new Set(lines.flatMap(({ sender, receiver }) => [sender, receiver]));
  const agents = new Map([...names].map((name, index) => [name, `a${index + 1}`]));
  const arrows = lines.map(({ sender, receiver, performative, ontology, gist }) => {
    const label = `${performative} ${ontology}${gist && `: ${gist}`}`;
    const short = label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 3)}...` : label;
    return `${agents.get(sender)}${ANSWERS.includes(performative) ? "-->>" : "->>"}${agents.get(receiver)}: ${escaped(short)}`;
  });
  const participants = [...agents].map(([name, alias]) => `participant ${alias} as ${escaped(name)}`);
  return `sequenceDiagram\n${[...participants, ...arrows].map((line) => `    ${line}\n`).join("")}`;
}

/** Anything that Mermaid could take for syntax becomes a character code. */
function escaped(text: string): string {
  return text.replace(/[^\p{L}\p{N} .,:()_-]/gu, (character) => `#${character.codePointAt(0)};`);
}
