// The portfolio that is open: its folder, what was understood of its files, and its standing revision.
import { isDeepStrictEqual } from "node:util";
import { messageOf } from "../../../base/text.ts";
import { withChange } from "../../../run/portfolio/history.ts";
import { withSettings } from "../../../run/portfolio/plans.ts";
import type { PortfolioFolder } from "../../../run/portfolio/portfolio-folder.ts";
import { type Draft, type PortfolioRecord, standingOf } from "../../../run/portfolio/record.ts";
import type { Correction } from "../correction.ts";
import { describeCorrection } from "../correction-text.ts";
import type { KeptView, PlannerState, Reading } from "../state.ts";
import { applyCorrection } from "./apply-correction.ts";
import { type Inputs, inputsOf, SETTINGS_NAME, withOnlyFiles } from "./inputs.ts";
import type { JobRunner } from "./jobs/job-runner.ts";
import type { ReadOutcome } from "./jobs/read-job.ts";
import { negotiationOf } from "./negotiation-settings.ts";
import { StandingRevision } from "./standing-revision.ts";
import { checkToday, usualTodayOf } from "./today.ts";

export type WorkspaceState = Omit<PlannerState, "saved" | "job">;

export const NOTHING_READ: ReadOutcome = { reading: { files: [], warnings: [] }, tasks: [] };

/** The caller makes one change at a time. One that fails changes nothing. */
export class Workspace {
  state: WorkspaceState | undefined;
  standing: StandingRevision | undefined;
  outcome = NOTHING_READ;
  private lastRead: { key: string; outcome: ReadOutcome } | undefined;

  constructor(
    readonly folder: PortfolioFolder,
    readonly runner: JobRunner,
  ) {}

  readonly nameOf = (id: string) => this.reading.portfolio?.projects.find((each) => each.id === id)?.name ?? id;

  get reading(): Reading {
    return this.outcome.reading;
  }

  /** The date as of which the next revision plans. */
  get today(): string | undefined {
    return this.folder.record.draft.today ?? (this.standing && usualTodayOf(this.standing, this.outcome.dataDate));
  }

  /** Whether the files or the decisions are no longer those of the standing revision. */
  get isOutdated(): boolean {
    const [{ draft }, revision] = [this.folder.record, this.standing?.revision];
    if (revision === undefined) return false;
    const hasOtherDate = (draft.today ?? revision.today) !== revision.today;
    return textOf(draft) !== textOf(revision) || hasOtherDate || draft.newBaselines !== undefined;
  }

  async save(record: PortfolioRecord): Promise<void> {
    await this.folder.save(record);
    await this.show();
  }

  /** Brings the state up to the saved record. */
  async show(): Promise<void> {
    const { record } = this.folder;
    const { plans, settings, changes } = record.draft;
    const revision = standingOf(record);
    if (!this.standing?.shows(record)) this.standing = revision && new StandingRevision(this.folder, revision);
    const outcome = await this.read(record);
    const files = outcome.reading.files.map((file) => {
      const { givenName, savedAt } = plans.find(({ name }) => name === file.name) ?? {};
      return { ...file, givenName, savedAt };
    });
    const reading = { ...outcome.reading, files };
    this.outcome = { ...outcome, reading: isDeepStrictEqual(reading, this.reading) ? this.reading : reading };
    const kept: KeptView = {
      path: this.folder.path,
      name: record.name,
      revisions: record.revisions.map(({ number, after, savedAt, today, changes, wasStopped }) => ({
        number,
        after,
        savedAt,
        today,
        changes,
        wasStopped,
      })),
      standing: revision?.number,
      changes,
      today: this.today,
      undo: record.undo.at(-1)?.label,
      redo: record.redo.at(-1)?.label,
      arrivals: record.arrivals.flatMap(({ name, question }) => {
        const candidates = question?.candidates.filter((each) => plans.some((plan) => plan.name === each)) ?? [];
        return question ? { name, text: question.text, candidates } : [];
      }),
      notice: record.notice,
    };
    const { view: result = null, answers = [] } = this.standing ?? {};
    this.state = { kept, reading: this.reading, settings, result, answers, isOutdated: this.isOutdated };
  }

  /** What these files and settings say beside the standing revision. They need not be saved. */
  async read({ draft }: PortfolioRecord): Promise<ReadOutcome> {
    const revision = this.standing?.revision;
    const key = textOf({ ...draft, settings: { ...draft.settings, negotiation: {} } }) + revision?.number;
    if (this.lastRead?.key === key) return this.lastRead.outcome;
    if (draft.plans.length === 0) return NOTHING_READ;
    try {
      const outcome = await this.runner.run("read", {
        inputs: inputsOf(this.folder, draft),
        schedule: this.standing?.schedule,
        before: revision && projectsTextOf(draft) !== projectsTextOf(revision) ? this.standing?.inputs : undefined,
      });
      this.lastRead = { key, outcome };
      return outcome;
    } catch (error) {
      const files = draft.plans.map(({ name }) => ({ name, warnings: [], notes: [], tables: [] }));
      return { reading: { files, problem: { message: messageOf(error) }, warnings: [] }, tasks: [] };
    }
  }

  async correct(correction: Correction): Promise<void> {
    const { record } = this.folder;
    const settings = applyCorrection(record.draft.settings, correction);
    if (isDeepStrictEqual(settings, record.draft.settings)) return;
    if (correction.of === "negotiation") negotiationOf({ path: SETTINGS_NAME, settings });
    const changed = withSettings(record, describeCorrection(correction, this.nameOf), settings);
    // A file may take several steps to mend, with another fault after each.
    const fault = ["file", "column"].includes(correction.of)
      ? undefined
      : newFaultIn((await this.read(changed)).reading, this.reading);
    if (fault !== undefined) throw new Error(fault);
    await this.save(changed);
  }

  /** Without a date, the usual one counts again. */
  setToday(today: string | undefined): Promise<void> {
    if (today !== undefined) checkToday(today, this.reading.portfolio?.calendar, this.standing?.revision);
    const label = today === undefined ? "The date is today's again" : `The date is ${today}`;
    const changed = withChange(this.folder.record, label, { today });
    return this.save({ ...changed, draft: { ...changed.draft, changes: this.folder.record.draft.changes } });
  }

  /** The project's finish in the next revision becomes its baseline. */
  async resetBaseline(id: string): Promise<void> {
    const { record } = this.folder;
    const { newBaselines = [] } = record.draft;
    if (!this.standing?.revision.projects.includes(id)) throw new Error(`${id} has no baseline yet`);
    if (newBaselines.includes(id)) return;
    await this.save(
      withChange(record, `${this.nameOf(id)} gets a new baseline`, { newBaselines: [...newBaselines, id] }),
    );
  }

  /** Without the files that have faults, and with the number of rounds stated, since `solve` has another default. */
  inputsOfRun(draft = this.folder.record.draft): Inputs {
    const { files, portfolio } = this.reading;
    const { uploads, settings } = withOnlyFiles(
      inputsOf(this.folder, draft),
      (name) => !files.some((file) => file.name === name && file.error),
    );
    const { rounds, timeLimit } = settings.negotiation;
    const limit = (rounds ?? timeLimit) === undefined && portfolio && { rounds: portfolio.usualRounds };
    return { uploads, settings: { ...settings, negotiation: { ...settings.negotiation, ...limit } } };
  }
}

type Given = Pick<Draft, "plans" | "settings">;
const projectsTextOf = ({ plans, settings }: Given) =>
  JSON.stringify([plans.map(({ name, hash }) => [name, hash]), settings.reading.leaveOut]);
const textOf = (given: Given) => projectsTextOf(given) + JSON.stringify(given.settings);

/** A problem that takes the place of another is not new: it was hidden behind that one. */
function newFaultIn({ files, problem }: Reading, before: Reading): string | undefined {
  if (before.problem !== undefined) return undefined;
  const broken = files.find(
    ({ name, error }) => error && !before.files.some((file) => file.name === name && file.error),
  );
  return broken
    ? `${broken.name}: ${broken.error}`
    : (problem?.resource ?? problem?.questions) === undefined
      ? problem?.message
      : undefined;
}
