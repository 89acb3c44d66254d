// PSPLIB project files (Kolisch and Sprecher 1996): `.sm` and `.mm`, and MMLIB's shorter form of the latter.

import { existsSync } from "node:fs";
import { basename, dirname, extname, isAbsolute, join } from "node:path";
import { counted, quote } from "../../base/text.ts";
import { type Draft, type DraftMode, type DraftProject, fail, type Place } from "../import/draft.ts";
import type { ReadOptions } from "../import/read-options.ts";
import { readTextFile, type TextFile } from "../text/text-file.ts";
import { wholeNumber } from "./fields.ts";
import { activitiesOfJobs, resourceId } from "./jobs.ts";

interface Row {
  readonly at: Place;
  readonly text: string;
  readonly fields: readonly string[];
}

export function isPsplib(text: string): boolean {
  return /^\s*(file with basedata|jobs\s+\(incl\. supersource)/im.test(text.slice(0, 2000));
}

export function readPsplib(file: TextFile, options: ReadOptions): Draft {
  return { resources: [], projects: [readPsplibProject(file, options)] };
}

function readPsplibProject({ path, text }: TextFile, { fileWeights }: ReadOptions): DraftProject {
  const rows = text
    .split("\n")
    .map((line, index) => ({
      at: { file: path, line: index + 1 },
      text: line.trim(),
      fields: line.trim().split(/\s+/),
    }))
    .filter((row) => row.text !== "");
  const end = rows.at(-1)?.at ?? { file: path, line: 1 };
  const count = (label: RegExp, what: string) => {
    const row =
      rows.find((each) => label.test(each.text)) ?? fail(end, `the file ends without ${what}; is it cut short?`);
    return { at: row.at, value: wholeNumber(row.text.split(":")[1]?.trim().split(/\s+/)[0], what, row.at) };
  };
  const jobCount = count(/^jobs\s/i, "the number of jobs").value;
  const resourceCount = count(/^-\s*renewable/i, "the number of renewable resources").value;
  const budgetCount = count(/^-\s*nonrenewable/i, "the number of nonrenewable resources").value;
  const doubly = count(/^-\s*doubly constrained/i, "the number of doubly constrained resources");
  if (doubly.value > 0)
    fail(doubly.at, "Entente reads no doubly constrained resources; give each as a renewable and a nonrenewable one");
  const ids = Array.from({ length: resourceCount + budgetCount }, (_, index) =>
    index < resourceCount ? resourceId(index) : `N${index - resourceCount + 1}`,
  );

  // MMLIB's files have neither this section nor the lines on the generator and the projects before it.
  const isShort = !rows.some((row) => /^(projects\s*:|project information)/i.test(row.text));
  const [information] = isShort ? [] : section(rows, "PROJECT INFORMATION", end);
  const precedence = readPrecedence(section(rows, "PRECEDENCE RELATIONS", end), jobCount);
  const modes = readModes(section(rows, "REQUESTS/DURATIONS", end), precedence, ids, resourceCount);
  const [{ at, fields }] = section(rows, "RESOURCEAVAILABILITIES", end);
  if (fields.length !== ids.length)
    fail(at, `expected ${counted(ids.length, "capacity", "capacities")}, found ${fields.length}`);
  const limits = ids.map((id, index) => ({ id, limit: wholeNumber(fields[index], `the capacity of ${id}`, at) }));
  const tardinessCost = information && wholeNumber(information.fields[4], "the tardiness cost", information.at);
  return {
    at: information?.at ?? { file: path, line: 1 },
    name: basename(path, extname(path)),
    release: information && wholeNumber(information.fields[2], "the release date", information.at),
    weight: fileWeights ? tardinessCost : 1,
    tardinessCost,
    listsAllModes: true,
    resources: [],
    fallbackResources: limits.slice(0, resourceCount).map(({ id, limit }) => ({ at, id, capacity: limit })),
    budgets: limits.slice(resourceCount).map(({ id, limit }) => ({ at, id, amount: limit })),
    activities: activitiesOfJobs(precedence.map((job, index) => ({ ...job, modes: modes[index] ?? [] }))),
  };
}

/** The project of a file that a multi-project instance names. */
export function readNamedProject(instance: TextFile, name: string, at: Place, options: ReadOptions): DraftProject {
  if (options.uploads?.has(instance.path))
    fail(
      at,
      `an uploaded file may not refer to others, such as ${quote(name)}; entente convert makes one file of them`,
    );
  const relative = name.replaceAll("\\", "/");
  const path = isAbsolute(relative) ? relative : join(dirname(instance.path), relative);
  if (name === "" || !existsSync(path))
    fail(at, `the project file ${quote(name)} is missing: there is no ${quote(path)}`);
  return readPsplibProject(readTextFile(path), options);
}

/** The rows of numbers between a title and the next line of asterisks. */
function section(rows: readonly Row[], title: string, end: Place): [Row, ...Row[]] {
  const start = rows.findIndex(({ text }) =>
    text.toUpperCase().replace(/\s/g, "").startsWith(title.replace(/\s/g, "")),
  );
  if (start < 0) fail(end, `the file ends without the section ${title}; is it cut short?`);
  const stop = rows.findIndex(({ text }, index) => index > start && text.startsWith("*"));
  // Without the closing line, a cut inside the last number would pass for a smaller number.
  if (stop < 0) fail(end, `the section ${title} has no closing line of asterisks; is the file cut short?`);
  const body = rows.slice(start + 1, stop);
  const firstNumbers = body.findIndex(({ text }) => /^[-+]?\d/.test(text));
  const [first, ...others] = firstNumbers < 0 ? [] : body.slice(firstNumbers);
  return [first ?? fail(rows[start]?.at ?? end, `the section ${title} is empty`), ...others];
}

function readPrecedence(rows: [Row, ...Row[]], jobCount: number) {
  const jobs = rows.map(({ at, fields: [number, modeCount, successorCount, ...successors] }, index) => {
    requireJobNumber(number, index + 1, at);
    const expected = wholeNumber(successorCount, `the number of successors of job ${index + 1}`, at);
    if (successors.length !== expected) {
      fail(at, `job ${index + 1} announces ${counted(expected, "successor")} and lists ${successors.length}`);
    }
    return {
      at,
      modeCount: wholeNumber(modeCount, `the number of modes of job ${index + 1}`, at),
      successors: successors.map((field) => wholeNumber(field, `a successor of job ${index + 1}`, at)),
    };
  });
  if (jobs.length !== jobCount) {
    fail(
      (rows.at(-1) ?? rows[0]).at,
      `the file announces ${jobCount} jobs, and PRECEDENCE RELATIONS lists ${jobs.length}`,
    );
  }
  return jobs;
}

/** Only the first row of a job's modes starts with the job's number. */
function readModes(
  rows: [Row, ...Row[]],
  jobs: readonly { modeCount: number }[],
  ids: readonly string[],
  resourceCount: number,
): DraftMode[][] {
  let next = 0;
  const modes = jobs.map(({ modeCount }, index) => {
    const job = `job ${index + 1}`;
    const list: DraftMode[] = [];
    while (list.length < modeCount) {
      const { at, fields } = rows[next++] ?? fail((rows.at(-1) ?? rows[0]).at, `REQUESTS/DURATIONS ends before ${job}`);
      if (list.length === 0) requireJobNumber(fields[0], index + 1, at);
      const [duration, ...units] = fields.slice(list.length === 0 ? 2 : 1);
      if (units.length !== ids.length)
        fail(at, `${job} needs ${counted(ids.length, "demand")}, and has ${units.length}`);
      const length = wholeNumber(duration, `the duration of ${job}`, at);
      const needs = ids.map((id, k) => ({ id, amount: wholeNumber(units[k], `the demand of ${job} for ${id}`, at) }));
      const spends = needs.slice(resourceCount).flatMap(({ id, amount }) => (amount > 0 ? { budget: id, amount } : []));
      list.push({
        at,
        duration: length,
        demands: needs.slice(0, resourceCount).map(({ id, amount }) => ({ resource: id, units: amount })),
        spends: spends.length > 0 ? spends : undefined,
      });
    }
    return list;
  });
  const extra = rows[next];
  if (extra !== undefined) fail(extra.at, `this row comes after the last of the ${jobs.length} jobs`);
  return modes;
}

function requireJobNumber(field: string | undefined, expected: number, at: Place): void {
  const found = wholeNumber(field, "the job number", at);
  if (found >= 1 && found < expected) fail(at, `job ${found} is listed twice`);
  if (found !== expected) fail(at, `expected job ${expected}, found job ${found}`);
}
