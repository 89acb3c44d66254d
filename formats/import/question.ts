// Where a guess could change the plan, Entente asks. Each answer is a set of options for reading.

import { InputError } from "../../base/errors.ts";
import { printable } from "../../base/text.ts";
import { quoteName } from "../sheets/cells/list-text.ts";
import { type Place, placeText } from "./draft.ts";
import type { Decisions } from "./read-options.ts";

export interface Question {
  readonly at: Place;
  /** It names the files itself. */
  readonly text: string;
  readonly choices: readonly { readonly label: string; readonly decisions: Decisions }[];
}

const MOST_SHOWN = 20;
/** A message has the first of the choices, and the last. */
const MOST_CHOICES = 4;

export class QuestionError extends InputError {
  constructor(
    at: Place,
    readonly questions: readonly Question[],
  ) {
    const shown = questions
      .slice(0, MOST_SHOWN)
      .flatMap(({ text, choices }) => [
        `  ${text}`,
        ...choices
          .toSpliced(MOST_CHOICES - 1, choices.length - MOST_CHOICES)
          .map(({ label, decisions }) => `    ${label}: ${commandLineOf(argumentsOf(decisions))}`),
      ]);
    const more = questions.length > MOST_SHOWN ? [`  ${questions.length - MOST_SHOWN} more questions follow.`] : [];
    const lead = "the plan depends on what the files do not say; add the option of each answer";
    super(at.file, placeText(at), [lead, ...shown, ...more].join("\n"));
  }
}

export function requireNoQuestions(questions: readonly Question[]): void {
  if (questions[0] !== undefined) throw new QuestionError(questions[0].at, questions);
}

export function joinDecisions(layers: readonly Decisions[]): Decisions {
  const joined = <Item>(listOf: (layer: Decisions) => readonly Item[] | undefined) =>
    layers.some(listOf) ? layers.flatMap((layer) => listOf(layer) ?? []) : undefined;
  return {
    same: joined(({ same }) => same),
    notSame: joined(({ notSame }) => notSame),
    leaveOut: joined(({ leaveOut }) => leaveOut),
  };
}

export function argumentsOf({ same = [], notSame = [], leaveOut }: Decisions): string[] {
  const listOf = (names: readonly string[]) =>
    names.map((name) => (/^[^,"'()[\]]+$/.test(name) ? name : quoteName(name))).join(",");
  return [
    ...same.flatMap((names) => ["--same", listOf(names)]),
    ...notSame.flatMap((names) => ["--not-same", listOf(names)]),
    ...(leaveOut ? ["--leave-out", listOf(leaveOut)] : []),
  ];
}

/** Options and their values, in turn. Double quotes work in every shell, as long as nothing in them is expanded. */
export function commandLineOf(args: readonly string[]): string {
  const quoted = (text: string) => (/["$`!\\]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`);
  return printable(args.map((text, index) => (index % 2 === 0 ? text : quoted(text))).join(" "));
}
