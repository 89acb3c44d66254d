import { CommanderError } from "commander";
import { InfeasibleError, InputError, SystemError } from "../base/errors.ts";
import { isLackOfMemory } from "../base/lack-of-memory.ts";
import { messageOf } from "../base/text.ts";
import { ApprovalNeeded, Interrupted } from "../run/outcome.ts";
import { warn } from "../run/standard-error.ts";
import { UnsuitedError } from "../run/unsuited-error.ts";
import { withAnswers } from "./ask.ts";
import { createProgram } from "./program.ts";

const EXIT_STATUSES = [
  [InfeasibleError, 1],
  [InputError, 2],
  [UnsuitedError, 2],
  [SystemError, 3],
  [ApprovalNeeded, 4],
  [Interrupted, 130],
] as const;

function exitStatusOf(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const status = EXIT_STATUSES.find(([kind]) => error instanceof kind)?.[1];
  const isBug = status === undefined && error instanceof Error && !isLackOfMemory(error);
  warn(isBug ? `internal error: ${error.stack}` : messageOf(error));
  return status ?? 3;
}

// A reader such as `head` may close the pipe early.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
}

async function run(args: readonly string[]): Promise<void> {
  const program = createProgram();
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    // Commands read their files before they change anything, so one can start again with the user's answers.
    const answered = await withAnswers(error, program, args);
    if (answered === undefined) throw error;
    await run(answered);
  }
}

run(process.argv.slice(2)).catch((error: unknown) => {
  process.exitCode = exitStatusOf(error);
});
