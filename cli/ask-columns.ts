// On a terminal, asks what the ambiguous columns of a task list hold.

import { createInterface } from "node:readline";
import type { Command } from "commander";
import { printable } from "../base/text.ts";
import { placeText } from "../formats/import/draft.ts";
import type { Column, Meaning } from "../formats/sheets/columns/column.ts";
import { AmbiguousColumnsError, columnsOption, describeColumn } from "../formats/sheets/columns/question.ts";
import { COLUMN_MEANINGS } from "../formats/sheets/headers/vocabulary.ts";
import { warn } from "../run/standard-error.ts";

/** The arguments with the user's answers as `--columns`. Undefined if the error is another one, or nobody answers. */
export async function withColumnAnswers(
  error: unknown,
  program: Command,
  args: readonly string[],
): Promise<string[] | undefined> {
  if (!(error instanceof AmbiguousColumnsError) || !process.stdin.isTTY || !process.stderr.isTTY) return undefined;
  const depth = args.findIndex((_, index) => hasColumnsOption(program, args.slice(0, index + 1))) + 1;
  const answers = depth === 0 ? undefined : await ask(error);
  if (answers === undefined) return undefined;
  const option = columnsOption(answers);
  warn(`to skip these questions next time, give --columns "${option}"`);
  return args.toSpliced(depth, 0, "--columns", option);
}

function hasColumnsOption(command: Command | undefined, [name, ...rest]: readonly string[]): boolean {
  if (name === undefined) return command?.options.some(({ long }) => long === "--columns") ?? false;
  return hasColumnsOption(
    command?.commands.find((each) => each.name() === name),
    rest,
  );
}

async function ask({ at, questions }: AmbiguousColumnsError): Promise<[Meaning, Column][] | undefined> {
  warn(`${printable(at.file)}: ${placeText(at)}: some columns are ambiguous; Enter takes the first choice`);
  // The terminal's own line editing leaves Ctrl-C and Ctrl-D as they are.
  const input = createInterface({ input: process.stdin, terminal: false });
  const lines = input[Symbol.asyncIterator]();
  const answers: [Meaning, Column][] = [];
  try {
    for (const { column, choices } of questions) {
      let meaning: string | undefined;
      while (meaning === undefined) {
        const list = choices.map((choice, index) => `${index + 1} ${choice}`).join(", ");
        process.stderr.write(`What is in ${describeColumn(column)}? ${list}: `);
        const { done, value } = await lines.next();
        if (done) return undefined;
        const typed = value.trim().toLowerCase() || "1";
        meaning = choices[Number(typed) - 1] ?? COLUMN_MEANINGS.find((each) => each.toLowerCase() === typed);
      }
      answers.push([meaning as Meaning, column]);
    }
    return answers;
  } finally {
    input.close();
  }
}
