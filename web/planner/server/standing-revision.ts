// A kept revision as the page shows it, and the files that can be downloaded of it.
import { fflate } from "../../../formats/libraries.ts";
import { parseSettings } from "../../../formats/settings/file.ts";
import { parseLargeDocument } from "../../../formats/text/document.ts";
import type { TextFile } from "../../../formats/text/text-file.ts";
import type { WhatIfResult } from "../../../model/schedule/what-if.ts";
import { revisionOf, scheduleSchema } from "../../../monitor/report/data.ts";
import { purposeOf } from "../../../run/output/purpose.ts";
import { REPORT_FILE } from "../../../run/output/report-file.ts";
import { stemOf } from "../../../run/portfolio/match-file.ts";
import type { PortfolioFolder } from "../../../run/portfolio/portfolio-folder.ts";
import { type PortfolioRecord, type Revision, standingOf } from "../../../run/portfolio/record.ts";
import { formatPage } from "../../server/page.ts";
import type { PlannerState, ResultView } from "../state.ts";
import { type Inputs, inputsOf, SETTINGS_NAME, withOnlyFiles } from "./inputs.ts";
import type { RevisionNotes } from "./jobs/negotiate-job.ts";
import { EARLIER_NAME, PLANS_FOLDER, REGISTER_NAME, SCHEDULE_NAME } from "./jobs/revision-files.ts";
import type { Adoption } from "./jobs/what-if-job.ts";

export const ZIP_NAME = "entente-results.zip";

const PURPOSES = new Map([
  [SETTINGS_NAME, "The decisions of this revision"],
  [REGISTER_NAME, "The register: the shared resources, with their time away and hires"],
  [EARLIER_NAME, "The schedule that this revision has repaired"],
  [ZIP_NAME, "All of these, and the plans that they were made from"],
]);

export interface KeptAnswer {
  readonly result: WhatIfResult;
  readonly today?: string;
  readonly adoptions: readonly (Omit<Adoption, "upload"> & { readonly file?: { name: string; base64: string } })[];
}

export class StandingRevision {
  readonly view: ResultView;
  readonly keptAnswers: readonly KeptAnswer[];
  readonly answers: PlannerState["answers"];
  readonly files = new Map<string, Uint8Array>();

  constructor(
    private readonly folder: PortfolioFolder,
    readonly revision: Revision,
  ) {
    for (const { name, hash } of revision.files) this.files.set(downloadNameOf(name, revision), folder.read(hash));
    const jsonOf = (hash: string) => JSON.parse(folder.read(hash).toString());
    const { history, ...notes }: RevisionNotes = jsonOf(revision.notes);
    this.keptAnswers = revision.answers.map(jsonOf);
    this.answers = this.keptAnswers.map(({ result }) => result);
    const scheduleOf = (name: string) => parseLargeDocument(textIn(folder, revision, name), scheduleSchema);
    const schedule = scheduleOf(SCHEDULE_NAME);
    const before = this.files.has(EARLIER_NAME) ? scheduleOf(EARLIER_NAME) : undefined;
    const report = { schedule, history, adopted: revision.adopted, revisions: [revisionOf(schedule, before)] };
    this.files.set(REPORT_FILE, Buffer.from(formatPage("report", { ...report, whatIf: this.answers.at(-1) })));
    const plans = [...this.inputs.uploads].map(([name, bytes]) => [`${PLANS_FOLDER}/${name}`, bytes] as const);
    this.files.set(ZIP_NAME, fflate().zipSync(Object.fromEntries([...this.files, ...plans])));
    const downloads = [...this.files].map(([name, { length }]) => ({
      name,
      purpose: PURPOSES.get(name) ?? purposeOf(name),
      bytes: length,
    }));
    this.view = { ...notes, report, downloads };
  }

  get schedule(): TextFile {
    return textIn(this.folder, this.revision, SCHEDULE_NAME);
  }

  /** Those that it was negotiated from, so without any faulty file. */
  get inputs(): Inputs {
    const settings = parseSettings(textIn(this.folder, this.revision, SETTINGS_NAME));
    const all = inputsOf(this.folder, { plans: this.revision.plans, settings });
    return withOnlyFiles(all, (name) => settings.files.some((file) => file.name === name));
  }

  shows(record: PortfolioRecord): boolean {
    const { number, answers } = standingOf(record) ?? {};
    return number === this.revision.number && answers?.length === this.answers.length;
  }
}

/** A returned file is called as the planner last called it, unless that only adds a browser's number or another has that name. */
function downloadNameOf(name: string, { plans }: Revision): string {
  const plan = plans.find((each) => [`original/${each.name}`, `original/${each.name}.changes.csv`].includes(name));
  if (plan === undefined) return name;
  const isFree = plans.every(
    (each) => stemOf(each.name) !== stemOf(plan.givenName) && (each === plan || each.givenName !== plan.givenName),
  );
  return isFree ? `original/${plan.givenName}${name.slice(`original/${plan.name}`.length)}` : name;
}

export function textIn(folder: PortfolioFolder, { number, files }: Revision, name: string): TextFile {
  const { hash } = files.find((file) => file.name === name) ?? {};
  return { path: `revision ${number}, ${name}`, text: hash === undefined ? "" : folder.read(hash).toString() };
}
