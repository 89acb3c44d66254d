// On a terminal, asks what the files leave open: what a column holds, and which resources or projects are one.

import { createInterface, type Interface } from "node:readline";
import type { Command } from "commander";
import { printable } from "../base/text.ts";
import { placeText } from "../formats/import/draft.ts";
import { argumentsOf, commandLineOf, QuestionError } from "../formats/import/question.ts";
import type { Column, Meaning } from "../formats/sheets/columns/column.ts";
import { AmbiguousColumnsError, columnsOption, describeColumn } from "../formats/sheets/columns/question.ts";
import { COLUMN_MEANINGS } from "../formats/sheets/headers/vocabulary.ts";
import { warn } from "../run/standard-error.ts";

/** One answer may lead to further questions. The last line that is printed has all the answers. */
const given: string[] = [];

/** The arguments with the user's answers as options. Undefined if the error is no question, or nobody answers. */
export async function withAnswers(
  error: unknown,
  program: Command,
  args: readonly string[],
): Promise<string[] | undefined> {
  const isQuestion = error instanceof AmbiguousColumnsError || error instanceof QuestionError;
  const depth = args.findIndex((_, index) => readsPlans(program, args.slice(0, index + 1))) + 1;
  if (!isQuestion || depth === 0 || !process.stdin.isTTY || !process.stderr.isTTY) return undefined;
  const answers = await (error instanceof QuestionError ? askWhich(error) : askColumns(error));
  if (answers === undefined) return undefined;
  given.push(...answers);
  warn(`to skip these questions next time, give ${commandLineOf(given)}`);
  return args.toSpliced(depth, 0, ...answers);
}

function readsPlans(command: Command | undefined, [name, ...rest]: readonly string[]): boolean {
  if (name === undefined) return command?.options.some(({ long }) => long === "--columns") ?? false;
  return readsPlans(
    command?.commands.find((each) => each.name() === name),
    rest,
  );
}

let reader: { readonly input: Interface; readonly lines: AsyncIterator<string> } | undefined;

/**
 * Asks until `read` accepts the line. Undefined at the end of the input. Lines that are typed ahead are kept.
 * Enter alone is no answer, as that would be a guess.
 */
async function prompt<Answer>(text: string, read: (line: string) => Answer | undefined): Promise<Answer | undefined> {
  if (reader === undefined) {
    // The terminal's own line editing leaves Ctrl-C and Ctrl-D as they are.
    const input = createInterface({ input: process.stdin, terminal: false });
    reader = { input, lines: input[Symbol.asyncIterator]() };
  }
  reader.input.resume();
  try {
    for (;;) {
      process.stderr.write(text);
      const { done, value } = await reader.lines.next();
      const answer = done ? undefined : read(value.trim().toLowerCase());
      if (done || answer !== undefined) return answer;
    }
  } finally {
    reader.input.pause();
  }
}

async function askWhich({ questions }: QuestionError): Promise<string[] | undefined> {
  const answers: string[] = [];
  for (const { text, choices } of questions) {
    const list = choices.map(({ label }, index) => `  ${index + 1} ${printable(label)}\n`).join("");
    const choice = await prompt(`${printable(text)}\n${list}Number: `, (line) => choices[Number(line) - 1]);
    if (choice === undefined) return undefined;
    answers.push(...argumentsOf(choice.decisions));
  }
  return answers;
}

async function askColumns({ at, questions }: AmbiguousColumnsError): Promise<string[] | undefined> {
  warn(`${printable(at.file)}: ${placeText(at)}: some columns are ambiguous`);
  const answers: [Meaning, Column][] = [];
  for (const { column, choices } of questions) {
    const list = choices.map((choice, index) => `${index + 1} ${choice}`).join(", ");
    const meaning = await prompt(
      `What is in ${describeColumn(column)}? ${list}: `,
      (line) => choices[Number(line) - 1] ?? COLUMN_MEANINGS.find((each) => each.toLowerCase() === line),
    );
    if (meaning === undefined) return undefined;
    answers.push([meaning as Meaning, column]);
  }
  return ["--columns", columnsOption(answers)];
}
