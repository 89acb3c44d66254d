import { resolve } from "node:path";
import { itemAt } from "../../base/defined.ts";
import { InputError } from "../../base/errors.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Project } from "../../model/plan/project.ts";
import { readNative } from "../native/reader.ts";
import { formatResourcesFile } from "../native/writer.ts";
import { sourceFileOf } from "../returned/source.ts";
import { correctFiles } from "../settings/correct-files.ts";
import { withFixedStarts } from "../settings/fixed-starts.ts";
import { withCorrectedTerms } from "../settings/projects.ts";
import { matchFiles, optionsWithSettings, withProjectIds } from "../settings/reading.ts";
import { checkResourceCorrections } from "../settings/resources.ts";
import { Notes } from "./dated/notes.ts";
import { isPlanFile, toDrafts } from "./dated/to-drafts.ts";
import type { Draft } from "./draft.ts";
import { saveQuestionsOf, warnOfUnknownProjects, withoutLeftOut } from "./identity/saves.ts";
import { resourcesBeside } from "./other-resources.ts";
import { requireNoQuestions } from "./question.ts";
import { readFile } from "./read-file.ts";
import type { ReadOptions } from "./read-options.ts";
import { assemble } from "./resolve/assemble.ts";
import { warnOfSameNames } from "./same-names.ts";

/** Reads files of any known formats as one portfolio. Throws `InputError` at the first fault. */
export function readPortfolio(paths: readonly string[], asked: ReadOptions = {}): Portfolio {
  const seen = new Set<string>();
  const twice = paths.find((path) => seen.size === seen.add(resolve(path)).size);
  if (twice !== undefined) throw new InputError(twice, undefined, "this file is named twice");
  const matched = asked.settings && matchFiles(paths, asked.settings);
  const options = { ...asked, settings: matched?.file };
  const market =
    options.calendar && readNative({ path: "the market", text: formatResourcesFile([], options.calendar) });
  const drafts = readDrafts(market ? [market] : [], matched?.paths ?? paths, options);
  const merged = optionsWithSettings(options);
  const portfolio = assemble(drafts, merged);
  if (portfolio.projects.length === 0 && !options.partial)
    throw new InputError(paths.join(", "), undefined, "there is no project to schedule", { code: "no project" });
  checkResourceCorrections(portfolio, merged);
  return withFixedStarts(withCorrectedTerms(portfolio, merged), merged);
}

/** A new plan for one project of a portfolio, from a file that holds that project alone. */
export function readPlanBeside(
  path: string,
  id: string,
  { resources, calendar }: Portfolio,
  options: ReadOptions,
): Project {
  const text = formatResourcesFile(resources, calendar);
  const shared = resources.length > 0 || calendar ? [readNative({ path: "the portfolio", text })] : [];
  const drafts = readDrafts(shared, [path], { ...options, market: true, onSource: undefined });
  const [draft, only] = [drafts[shared.length], drafts[shared.length]?.projects[0]];
  if (draft === undefined || only === undefined || draft.projects.length > 1 || draft.resources.length > 0)
    throw new InputError(path, undefined, "expected one project, and no shared resources");
  const portfolio = assemble(drafts.with(shared.length, { ...draft, projects: [{ ...only, id }] }), {
    ...options,
    partial: true,
  });
  const { settings } = options;
  // Its resources have the periods of the settings already.
  const [project] = withFixedStarts(withCorrectedTerms({ ...portfolio, resources }, { settings }), {
    settings,
  }).projects;
  if (project === undefined) throw new InputError(path, undefined, "there is no project");
  return project;
}

function readDrafts(given: readonly Draft[], paths: readonly string[], options: ReadOptions): Draft[] {
  const notes = new Notes();
  try {
    const beside = resourcesBeside(given, paths, options);
    const read = paths.map((path) =>
      readFile(path, { ...optionsWithSettings(options, path), otherResources: beside(path) }, notes),
    );
    const contents = read.map(({ content }, index) => withProjectIds(content, itemAt(paths, index), options));
    for (const { counts } of contents.filter(isPlanFile)) options.onCounts?.(counts);
    const [{ settings }, merged] = [options, optionsWithSettings(options)];
    const written = contents.map((file) => withoutLeftOut(file, merged));
    if (!options.market) warnOfUnknownProjects(contents, merged);
    requireNoQuestions(saveQuestionsOf(written.filter(isPlanFile), merged));
    const { files, level } = settings
      ? correctFiles(written, given, settings, merged)
      : { files: written, level: merged.level };
    const drafts = toDrafts([...given, ...files], { ...merged, level }, notes);
    warnOfSameNames(drafts, notes);
    for (const [index, { source }] of read.entries())
      if (source !== undefined)
        options.onSource?.(sourceFileOf(source, itemAt(drafts, given.length + index), settings?.settings.tasks));
    return drafts;
  } finally {
    // A warning may be the clue to an error.
    notes.report(options);
  }
}
