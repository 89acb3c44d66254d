import { joinDecisions, type Question, QuestionError } from "../../formats/import/question.ts";
import type { Decisions, ReadOptions } from "../../formats/import/read-options.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";

/** Those that stop the reading first. */
export function questionsOf(paths: readonly string[], options: ReadOptions = {}): readonly Question[] {
  try {
    readPortfolio(paths, options);
    return [];
  } catch (error) {
    if (error instanceof QuestionError) return error.questions;
    throw error;
  }
}

/** The answers that all resources and projects differ. */
export function allDifferent(paths: readonly string[], options: ReadOptions = {}): Decisions {
  let given: Decisions = {};
  for (;;) {
    const questions = questionsOf(paths, { ...options, ...given, partial: true });
    if (questions.length === 0) return given;
    given = joinDecisions([given, ...questions.map(({ choices }) => choices.at(-1)!.decisions)]);
  }
}
