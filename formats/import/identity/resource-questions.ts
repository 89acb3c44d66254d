// Resources of different files that may be one. A file that describes both knows that they differ.

import { quote } from "../../../base/text.ts";
import { keyOf, type PlanResource } from "../dated/plan.ts";
import type { PooledResource } from "../dated/resources/pooled-resource.ts";
import type { Question } from "../question.ts";
import type { Decisions } from "../read-options.ts";
import { areToldApart } from "./answers.ts";
import { isAutomatic, type JoinedResources } from "./join-resources.ts";
import { mayBeOne, spellingOf, wordingOf } from "./spelling.ts";

type Candidate = ReturnType<typeof candidateOf>;

export function resourceQuestionsOf(joined: JoinedResources, decisions: Decisions): Question[] {
  const candidates = [...new Set([...joined.given, ...joined.of.values()])]
    .filter(({ isListed, used }) => isListed || [...used].some(({ local }) => !local))
    .map(candidateOf);
  const questions: Question[] = [];
  for (const [index, second] of candidates.entries())
    for (const first of candidates.slice(0, index)) {
      const unsure = joined.twins.get(second.resource) === first.resource ? unsureOfTwin(first, second) : undefined;
      if (unsure === undefined && !isInDoubt(first, second)) continue;
      if (!areToldApart(first.names, [second.resource.id, ...(unsure ? [] : second.names)], decisions))
        questions.push(questionOf(first, second, unsure));
    }
  return questions;
}

function candidateOf(resource: PooledResource) {
  const { id, given, descriptions, at } = resource;
  const written = [given, ...descriptions].flatMap((each) => [each?.name ?? [], each?.aliases ?? []].flat());
  const names = [...new Set(given ? [id, ...written] : written)];
  return {
    resource,
    names: [id, ...names],
    wordings: names.map(wordingOf),
    codes: descriptions.flatMap(({ code }) => code ?? []),
    files: [...new Set([at.file, ...descriptions.map((each) => each.at.file)])],
  };
}

/** A description that has the name of two resources, and nothing to tell which it means. */
function unsureOfTwin({ resource }: Candidate, twin: Candidate): PlanResource | undefined {
  if (resource.isListed || !twin.files.includes(resource.at.file)) return undefined;
  const isSure = ({ code }: PlanResource) => code !== undefined && code === resource.descriptions[0]?.code;
  return [...resource.used].find((each) => !twin.files.includes(each.at.file) && !isSure(each));
}

function isInDoubt(first: Candidate, second: Candidate): boolean {
  if (first.resource.isListed && second.resource.isListed) return false;
  if (first.files.some((file) => second.files.includes(file)))
    return mayBeMistyped(first, second) || mayBeMistyped(second, first);
  const hasCodeOf = ({ names, codes }: Candidate, other: Candidate) =>
    other.codes.some((code) => [...names, ...codes].some((name) => name === code));
  if (hasCodeOf(first, second) || hasCodeOf(second, first)) return true;
  return (
    first.wordings.some((one) => second.wordings.some((other) => mayBeOne(one, other))) &&
    !first.codes.some((one) => second.codes.some((other) => areOfOneSeries(one, other)))
  );
}

/** A name that is only typed into a task's cell may be a slip for a listed one, though its file has both. */
function mayBeMistyped({ resource, wordings: [typed] }: Candidate, listed: Candidate): boolean {
  const isDescribed = resource.descriptions.some(({ capacity, code }) => (capacity ?? code) !== undefined);
  if (typed === undefined || resource.isListed || isDescribed || !listed.resource.isListed) return false;
  return listed.wordings.some(
    (each) =>
      each.words.length === typed.words.length &&
      String(each.numbers) === String(typed.numbers) &&
      mayBeOne(each, typed),
  );
}

/** Ids like CR1 and CR2 come from one list. Unlike ones may come from the databases of two firms. */
function areOfOneSeries(first: string, second: string): boolean {
  const seriesOf = (code: string) => spellingOf(code).replace(/\d+/g, "0");
  return !isAutomatic(first) && keyOf(first) !== keyOf(second) && seriesOf(first) === seriesOf(second);
}

function questionOf(first: Candidate, second: Candidate, unsure: PlanResource | undefined): Question {
  const describe = ({ resource: { id, at, used }, codes: [code] }: Candidate) =>
    `${quote(id)}${code === undefined ? "" : ` (id ${quote(code)})`} in ${([...used][0]?.at ?? at).file}`;
  const names = [first.resource.id, second.resource.id];
  const subject = unsure ? `${quote(unsure.name)} in ${unsure.at.file}` : describe(first);
  return {
    at: unsure?.at ?? second.resource.at,
    text: `Is ${subject} the same resource as ${describe(second)}?`,
    choices: [
      { label: "The same", decisions: { same: [names] } },
      { label: unsure ? `No, it is ${describe(first)}` : "Not the same", decisions: { notSame: [names] } },
    ],
  };
}
