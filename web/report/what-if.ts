// The answers of a what-if, in the report and on the planner's page.
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { AdoptedAnswer, Answer, UnitAnswer, WhatIfResult } from "../../model/schedule/what-if.ts";
import { WhatIfWords } from "../../model/schedule/what-if-text.ts";
import { bullets, type Child, el, table } from "../components/dom.ts";
import { readableDates } from "../components/wording.ts";

/** A control that adopts the answer, which `title` names. */
type Offer = (answer: Answer, title: string) => Child;

export function whatIfAnswers(
  result: WhatIfResult,
  market: Pick<Portfolio, "calendar" | "currency">,
  offer?: Offer,
): HTMLElement {
  const { resources, change, unchanged } = result;
  const words = new WhatIfWords(market, result);
  const idle = resources.filter(({ saving }) => saving <= 0).map(({ resource, name = resource }) => name);
  const block = (title: string, answer: Answer, texts: readonly string[]) =>
    el(
      "div",
      { class: "answer", style: "margin-bottom:16px" },
      el("h3", {}, readableDates(title)),
      el("p", {}, readableDates(texts.join(" "))),
      finishTable(answer, words),
      offer?.(answer, readableDates(title)),
    );
  const hire = (answer: UnitAnswer) =>
    block(`One more of ${answer.name ?? answer.resource}`, answer, [
      `Needed ${words.need(answer)}.`,
      ...words.effect(answer),
    ]);
  return el(
    "div",
    { class: "what-if" },
    change && block(change.description.join("; "), change, words.effect(change)),
    ...resources.filter(({ saving }) => saving > 0).map(hire),
    idle.length > 0 && el("p", {}, `One more of these saves nothing: ${idle.join(", ")}.`),
    unchanged && block("Without any change", unchanged, [words.unchanged(unchanged)]),
    el("p", { class: "lead note" }, words.basis(result)),
  );
}

function finishTable({ projects }: Answer, words: WhatIfWords): Child {
  const rows = projects.map((each) => [
    each.name ?? each.id,
    readableDates(words.finish(each.before, each.beforeDate)),
    readableDates(words.finish(each.after, each.afterDate)),
    words.shift(each),
  ]);
  return rows.length > 0 && table(["Project", "Finish now#", "Finish then#", "Difference"], rows);
}

export function adoptedAnswers(answers: readonly AdoptedAnswer[]): HTMLElement {
  const rows = answers.map(({ revision, description, effect }) => [
    String(revision),
    readableDates(description.join("; ")),
    bullets(effect.map(readableDates)),
  ]);
  return table(["Revision#", "Change", "What it did"], rows);
}
