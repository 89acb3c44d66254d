import { printable } from "../../base/text.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { ChangeAnswer, UnitAnswer, WhatIfResult } from "../../model/schedule/what-if.ts";
import { WhatIfWords } from "../../model/schedule/what-if-text.ts";
import { formatTable, left, right } from "./table.ts";
import { paragraphs } from "./terminal.ts";

export function formatWhatIf(result: WhatIfResult, portfolio: Portfolio): string {
  const words = new WhatIfWords(portfolio, result);
  const { change, resources, unchanged } = result;
  const answer = change ? formatChange(change, words) : formatUnits(resources, words);
  return paragraphs(answer, unchanged && words.unchanged(unchanged), words.basis(result));
}

function formatUnits(answers: readonly UnitAnswer[], words: WhatIfWords): string {
  if (answers.length === 0) return "The projects share no resource.";
  const finishesIn = ({ projects }: UnitAnswer) =>
    words.shifts(projects.map((each) => ({ ...each, name: undefined }))).join(", ") || undefined;
  const table = formatTable(answers, [
    left("one more of", ({ resource }) => resource),
    right("saves", ({ saving }) => (saving > 0 ? words.delayCost(saving) : "nothing")),
    left("needed", (answer) => words.need(answer)),
    left("finishes", finishesIn),
  ]);
  const costs = answers
    .filter(({ hire }) => hire?.price)
    .map((answer) =>
      printable(`One more of ${answer.resource} costs ${words.hireCost(answer)}. ${words.verdict(answer)}`),
    );
  return paragraphs(table, costs.join("\n") || undefined);
}

function formatChange(change: ChangeAnswer, words: WhatIfWords): string {
  const headline = printable(`${change.description.join("; ")}. ${words.effect(change).join(" ")}`);
  if (change.projects.length === 0) return headline;
  const table = formatTable(change.projects, [
    left("project", ({ id }) => id),
    right("finish", ({ before, beforeDate }) => words.finish(before, beforeDate)),
    right("with the change", ({ after, afterDate }) => words.finish(after, afterDate)),
    left("difference", (each) => words.shift(each)),
  ]);
  return paragraphs(headline, table);
}
