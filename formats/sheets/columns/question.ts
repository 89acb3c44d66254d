// Columns that can be read in more than one way. Entente does not guess; the user says.
import { InputError } from "../../../base/errors.ts";
import { quote } from "../../../base/text.ts";
import { type Place, placeText } from "../../import/draft.ts";
import type { Column, Meaning } from "./column.ts";

export interface Question {
  readonly column: Column;
  /** The likeliest first. */
  readonly choices: readonly Meaning[];
}

export function describeColumn({ title, values }: Column): string {
  const examples = [...new Set(values)].slice(0, 3).map((text) => quote(text.slice(0, 24)));
  return `${quote(title)} (${examples.join(", ")})`;
}

export function columnsOption(answers: readonly (readonly [Meaning, Column])[]): string {
  return answers.map(([meaning, { label }]) => `${meaning}=${label}`).join(",");
}

export class AmbiguousColumnsError extends InputError {
  constructor(
    readonly at: Place,
    readonly questions: readonly Question[],
  ) {
    const doubts = questions.map(({ column, choices }) => `${describeColumn(column)} may be ${choices.join(" or ")}`);
    const option = columnsOption(questions.map(({ column, choices }) => [choices[0] ?? "ignore", column]));
    // Whoever pastes the line without reading it must not think that "ignore" is the only answer.
    const other = columnsOption(questions.map(({ column, choices }) => [choices[1] ?? "ignore", column]));
    const alternative = questions.every(({ choices }) => choices[0] === "ignore") ? ` or --columns "${other}"` : "";
    super(
      at.file,
      placeText(at),
      `the columns are ambiguous: ${doubts.join("; ")}. Say which, such as: --columns "${option}"${alternative}`,
    );
  }
}
