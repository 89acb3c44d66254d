// The files, the settings and the result of one `entente open`.
import { isDeepStrictEqual } from "node:util";
import { InputError } from "../../../base/errors.ts";
import { MAX_FILE_BYTES } from "../../../formats/limits.ts";
import { isSettingsFile, parseSettings } from "../../../formats/settings/file.ts";
import type { RunSettings } from "../../../formats/settings/schema.ts";
import { decodeText } from "../../../formats/text/text-file.ts";
import type { Upload } from "../../server/upload.ts";
import type { Correction } from "../correction.ts";
import type { PlannerState, Reading, TaskView } from "../state.ts";
import { applyCorrection } from "./apply-correction.ts";
import { type Inputs, SETTINGS_NAME, withOnlyFiles } from "./inputs.ts";
import type { JobInput, JobKind, JobOutcome } from "./job-process.ts";
import type { JobRunner } from "./job-runner.ts";
import type { NegotiateOutcome } from "./negotiate-job.ts";
import { negotiationOf } from "./negotiation-settings.ts";
import type { ReadOutcome } from "./read-job.ts";
import type { Asked } from "./what-if-job.ts";

const MOST_FILES = 1000;
const MOST_BYTES = 2 * MAX_FILE_BYTES;
const LARGEST_SETTINGS_BYTES = 2 ** 20;

/** Changes are made one at a time, in the order in which they are asked for. One that fails changes nothing. */
export class Workspace {
  state: PlannerState;
  private inputs: Inputs;
  private tasks: readonly TaskView[] = [];
  private run: (NegotiateOutcome & { readonly inputs: Inputs }) | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly runner: JobRunner,
    settings: RunSettings,
  ) {
    this.inputs = { uploads: new Map(), settings };
    this.state = {
      reading: { files: [], warnings: [] },
      settings,
      job: null,
      result: null,
      answers: [],
      isOutdated: false,
    };
  }

  /** A plan replaces one of the same name, and a settings file all settings. Call `read` after the last file. */
  add({ name, bytes }: Upload): Promise<void> {
    return this.inTurn(async () => {
      const loaded = settingsIn(name, bytes);
      const uploads = loaded ? this.inputs.uploads : new Map(this.inputs.uploads).set(name, bytes);
      if (uploads.size > MOST_FILES || [...uploads.values()].reduce((sum, { length }) => sum + length, 0) > MOST_BYTES)
        throw new InputError(
          name,
          undefined,
          `the page holds at most ${MOST_FILES} files and ${MOST_BYTES / 2 ** 20} MiB`,
        );
      const settings = loaded ?? this.inputs.settings;
      const unlisted = [...uploads.keys()].filter((each) => !settings.files.some((file) => file.name === each));
      this.inputs = {
        uploads,
        settings: { ...settings, files: [...settings.files, ...unlisted.map((name) => ({ name }))] },
      };
    });
  }

  remove(name: string): Promise<void> {
    return this.inTurn(async () => {
      const { uploads, settings } = this.inputs;
      this.inputs = {
        uploads: new Map([...uploads].filter(([each]) => each !== name)),
        settings: { ...settings, files: settings.files.filter((file) => file.name !== name) },
      };
      await this.readAgain();
    });
  }

  read(): Promise<void> {
    return this.inTurn(() => this.readAgain());
  }

  correct(correction: Correction): Promise<void> {
    return this.inTurn(async () => {
      const inputs = { ...this.inputs, settings: applyCorrection(this.inputs.settings, correction) };
      if (correction.of === "negotiation") {
        negotiationOf({ path: SETTINGS_NAME, settings: inputs.settings });
        return this.adopt(inputs, { reading: this.state.reading, tasks: this.tasks });
      }
      const outcome = await this.runJob("read", inputs);
      // A file may take several steps to mend, with another fault after each.
      const fault = ["file", "column", "answer"].includes(correction.of)
        ? undefined
        : newFaultIn(outcome.reading, this.state.reading);
      if (fault !== undefined) throw new Error(fault);
      this.adopt(inputs, outcome);
    });
  }

  negotiate(): Promise<void> {
    return this.inTurn(async () => {
      const { portfolio, problem } = this.state.reading;
      if (portfolio === undefined) throw new Error(problem?.message ?? "there is no project to schedule; add a plan");
      const inputs = this.inputsOfRun();
      this.run = { ...(await this.runJob("negotiate", inputs)), inputs };
      this.state = { ...this.state, result: this.run.view, answers: [], isOutdated: false };
    });
  }

  whatIf(asked: Asked): Promise<void> {
    return this.inTurn(async () => {
      if (this.run === undefined) throw new Error("there is no schedule to ask about; negotiate first");
      const answer = await this.runJob("whatIf", { inputs: this.run.inputs, standing: this.run.schedule, asked });
      if (answer !== undefined) this.state = { ...this.state, answers: [...this.state.answers, answer] };
    });
  }

  stop(): void {
    const { job } = this.state;
    if (job === null || job.kind === "read") return;
    this.runner.stop();
    this.state = { ...this.state, job: { ...job, isStopping: true } };
  }

  tasksOf(project: string): TaskView[] {
    return this.tasks.filter((task) => task.project === project);
  }

  resultFile(name: string): Uint8Array | undefined {
    return this.run?.files.get(name);
  }

  /** With every change that was asked for before, unless a search holds those up. */
  async settingsToSave(): Promise<RunSettings> {
    if (this.state.job?.kind === "read") await this.queue;
    return this.inputsOfRun().settings;
  }

  /** Without the files that have faults, and with the number of rounds stated, since `solve` has another default. */
  private inputsOfRun(): Inputs {
    const { files, portfolio } = this.state.reading;
    const { uploads, settings } = withOnlyFiles(
      this.inputs,
      (name) => !files.some((file) => file.name === name && file.error),
    );
    const { rounds, timeLimit } = settings.negotiation;
    const limit = (rounds ?? timeLimit) === undefined && portfolio && { rounds: portfolio.usualRounds };
    return { uploads, settings: { ...settings, negotiation: { ...settings.negotiation, ...limit } } };
  }

  private async readAgain(): Promise<void> {
    const { inputs } = this;
    const outcome = await this.runJob("read", inputs).catch(({ message }: Error): ReadOutcome => {
      const files = [...inputs.uploads.keys()].map((name) => ({ name, warnings: [], notes: [], tables: [] }));
      return { reading: { files, problem: { message }, warnings: [] }, tasks: [] };
    });
    this.adopt(inputs, outcome);
  }

  private adopt(inputs: Inputs, { reading, tasks }: ReadOutcome): void {
    [this.inputs, this.tasks] = [inputs, tasks];
    this.state = { ...this.state, reading, settings: inputs.settings };
    const textOf = ({ settings }: Inputs) => JSON.stringify(settings);
    const [now, then] = [this.inputsOfRun(), this.run?.inputs];
    const isOutdated =
      then !== undefined && (textOf(now) !== textOf(then) || !isDeepStrictEqual(now.uploads, then.uploads));
    this.state = { ...this.state, isOutdated };
  }

  private async runJob<Kind extends JobKind>(kind: Kind, input: JobInput<Kind>): Promise<JobOutcome<Kind>> {
    this.state = { ...this.state, job: { kind } };
    try {
      return await this.runner.run(kind, input, (progress) => {
        this.state = { ...this.state, job: { ...this.state.job, kind, progress } };
      });
    } finally {
      this.state = { ...this.state, job: null };
    }
  }

  private inTurn(change: () => Promise<void>): Promise<void> {
    const done = this.queue.then(change);
    this.queue = done.catch(() => {});
    return done;
  }
}

function settingsIn(name: string, bytes: Buffer): RunSettings | undefined {
  // Without the zeros, UTF-16 can be searched too.
  if (bytes.length > LARGEST_SETTINGS_BYTES || !isSettingsFile(bytes.toString().replace(/[\0\ufeff\ufffd]/g, "")))
    return undefined;
  const settings = parseSettings(decodeText(name, bytes));
  negotiationOf({ path: name, settings });
  return settings;
}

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
