// Counts the questions that the sample plans raise: each file alone, and the files that belong together.
// npx tsx bench/questions.ts DATA

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../base/errors.ts";
import { QuestionError } from "../formats/import/question.ts";
import { readPortfolio } from "../formats/import/read-portfolio.ts";
import { AmbiguousColumnsError } from "../formats/sheets/columns/question.ts";

const data = process.argv[2] ?? process.env.ENTENTE_DATA ?? "../shared/data";
const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.(xer|xml|csv|xlsx|yaml)$/.test(name))
    .map((name) => join(folder, name))
    .sort();

const alone = [join(data, "plans"), join(data, "real-xer"), "examples"].flatMap(filesIn).map((path) => [path]);
const together = ["examples/planners", "examples/riverside", join(data, "real-xer/updates")].map(filesIn);
let total = 0;
for (const paths of [...alone, ...together]) {
  try {
    readPortfolio(paths, { partial: true });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (!(error instanceof QuestionError || error instanceof AmbiguousColumnsError)) continue;
    total += error.questions.length;
    console.log(error.message);
  }
}
console.log(`${total} questions from ${alone.length} single files and ${together.length} sets of files`);
