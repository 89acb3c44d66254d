// The little of a file that tells whether it is a later save of another one.
import { basename, extname } from "node:path";
import { groupBy } from "../../base/collections.ts";
import { InputError } from "../../base/errors.ts";
import { Notes } from "../../formats/import/dated/notes.ts";
import { keyOf, type PlanProject } from "../../formats/import/dated/plan.ts";
import { isPlanFile } from "../../formats/import/dated/to-drafts.ts";
import type { DraftProject } from "../../formats/import/draft.ts";
import { resourcesBeside } from "../../formats/import/other-resources.ts";
import { readFile } from "../../formats/import/read-file.ts";
import type { ReadOptions } from "../../formats/import/read-options.ts";
import { optionsWithSettings } from "../../formats/settings/reading.ts";
import { dayOf } from "../../model/time/calendar/dates.ts";

interface Contents {
  /** Those of the tasks, or in a file without projects those of the resources. */
  readonly names: readonly string[];
  /** Primavera's activity ids last from save to save. Many jobs have the same ones, so each has its project's id before it. */
  readonly codes?: readonly string[];
}

export interface ProjectOutline extends Contents {
  readonly id?: string;
  /** What the file itself calls it. */
  readonly titles: readonly string[];
  /** The sum of its tasks' shares that are done. */
  readonly progress: number;
  /** Infinite in a plan without dates. */
  readonly firstDay: number;
}

export interface FileOutline extends Contents {
  readonly projects: readonly ProjectOutline[];
  readonly error?: string;
}

/** `options.uploads` has the portfolio's files. It is read with the options that the settings have for `optionsOf`. */
export function outlineOf(name: string, bytes: Buffer, options: ReadOptions, optionsOf?: string): FileOutline {
  const uploads = new Map(options.uploads).set(name, bytes);
  const otherResources = resourcesBeside([], [...uploads.keys()], options)(name);
  try {
    const own = { ...optionsWithSettings(options, optionsOf), uploads, otherResources };
    const { content } = readFile(name, own, new Notes());
    const [projects, resources] = isPlanFile(content)
      ? [content.projects.map((each) => outlineOfPlan(each, name)), content.resources.map((each) => each.name)]
      : [content.projects.map(outlineOfDraft), content.resources.map(({ id }) => id)];
    const names = projects.length > 0 ? projects.flatMap((each) => each.names) : [...new Set(resources)];
    return { projects, names, codes: projects.flatMap(({ codes = [] }) => codes) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { projects: [], names: [], error: error.detail };
  }
}

/** The share of the larger one's contents that the other has too. */
export function shareInCommon(first: Contents, second: Contents): number {
  return Math.max(shareOfTexts(first.names, second.names), shareOfTexts(first.codes ?? [], second.codes ?? []));
}

function shareOfTexts(first: readonly string[], second: readonly string[]): number {
  const others = groupBy(second, keyOf);
  const common = first.filter((name) => others.get(keyOf(name))?.pop() !== undefined);
  return common.length / Math.max(1, first.length, second.length);
}

function outlineOfPlan({ id, name, start = Infinity, tasks }: PlanProject, file: string): ProjectOutline {
  const first = tasks.reduce(
    (soonest, { progress, stored, constraints }) =>
      Math.min(soonest, progress?.start ?? stored?.start ?? constraints[0]?.moment ?? Infinity),
    Infinity,
  );
  return {
    id,
    titles: [id, name ?? id].map(keyOf).filter((each) => each !== keyOf(basename(file, extname(file)))),
    codes: tasks.flatMap((task) => (task.key === undefined ? [] : `${id} ${task.id}`)),
    names: tasks.map((task) => task.name ?? task.id),
    progress: tasks.reduce((sum, { progress }) => sum + (progress?.share ?? 0), 0),
    firstDay: dayOf(first === Infinity ? start : first),
  };
}

function outlineOfDraft({ id, activities }: DraftProject): ProjectOutline {
  return {
    id,
    titles: id === undefined ? [] : [keyOf(id)],
    names: activities.map((task) => task.name ?? task.id),
    progress: activities.reduce((sum, { done = 0 }) => sum + done, 0),
    firstDay: Infinity,
  };
}
