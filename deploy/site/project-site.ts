// A project's site: its plan as it is saved, drafted and in force, and the files that a revision gives.
import { readFileSync } from "node:fs";
import { digestedPartOf, type ProjectDescription, type ProjectState } from "../../agents/project/project-state.ts";
import type { Commitment } from "../../agents/runtime/commit-participant.ts";
import { digestOf } from "../../agents/runtime/event-stager.ts";
import { defined, itemAt } from "../../base/defined.ts";
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { joinDecisions, QuestionError } from "../../formats/import/question.ts";
import type { Decisions, ReadOptions } from "../../formats/import/read-options.ts";
import type { SourceFile } from "../../formats/returned/source.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { roleOf } from "../../protocol/address.ts";
import type { PlanFormat } from "../../run/output/plan-files.ts";
import { readState } from "../folder/state-file.ts";
import { titleOfEvent } from "./event-title.ts";
import { writeProjectFiles } from "./files/project-files.ts";
import { SiteFiles } from "./files/site-files.ts";
import { SiteOutput } from "./files/site-output.ts";
import type { InboxEvent } from "./inbox.ts";
import { PlanDraft } from "./page/plan-draft.ts";
import { answersIn, keepAnswers, type PlanQuestion, unknownResourcesOf } from "./plan-answers.ts";
import type { PlanEvent } from "./project-events.ts";
import { readProjectSite } from "./site-data.ts";

export class ProjectSite {
  readonly written = new SiteFiles();
  readonly draft: PlanDraft;
  /** Its part of the standing revision. */
  standing: ProjectState | undefined;
  /** The plan with which the agent started, from its files or else from its state. */
  initial: ProjectDescription | undefined;
  private readonly output: SiteOutput;
  private saved: ProjectDescription | undefined;
  private name: string | undefined;

  /** The plan is the last of the files, after the shared resources. */
  constructor(
    readonly folder: string,
    private readonly files: readonly string[],
    private readonly reading: ReadOptions,
    formats: readonly PlanFormat[],
  ) {
    this.output = new SiteOutput(folder, files, formats, this.written);
    this.draft = new PlanDraft(folder, itemAt(files, files.length - 1));
    const state = readState<ProjectState>(folder);
    this.standing = state && roleOf(state.agent) === "project" ? state.promises.committed?.part : undefined;
  }

  get inForce(): ProjectDescription {
    return defined(this.standing?.description ?? this.saved ?? this.initial, "a plan");
  }

  /** These two throw `InputError`. */
  readSaved(): ProjectDescription {
    try {
      this.saved = this.read(this.draft.planPath, {}, true);
      return this.saved;
    } catch (error) {
      if (error instanceof QuestionError) error.message += "\nOr drop the file on the site's page, and answer there";
      throw error;
    }
  }

  readDraft({ file, answers = {} }: PlanEvent, isPreview: boolean): ProjectDescription {
    return this.read(file, answers, !isPreview);
  }

  /** Throws `InputError` unless the upload is a plan of this project that refers to no other file. */
  questionsOfDraft(answers: Decisions): readonly PlanQuestion[] {
    const [{ path }, { id }] = [this.draft, this.inForce.project];
    try {
      const { description, questions } = this.describe(path, answers, new Map([[path, readFileSync(path)]]));
      if (description.project.id === id) return questions;
      throw new InputError(
        path,
        undefined,
        `its project is ${quote(description.project.id)}, and this site's is ${quote(id)}`,
      );
    } catch (error) {
      if (error instanceof QuestionError) return error.questions;
      throw error;
    }
  }

  /** The plan of the event is in force. */
  async savePlan({ file, answers = {} }: PlanEvent): Promise<void> {
    keepAnswers(this.folder, answers);
    await this.draft.save(file, this.written);
  }

  /** Gives the text of schedule.json. */
  publish({ revision, part }: Commitment<ProjectState>): string {
    const initial = defined(this.initial, "a plan");
    const { schedule, digest, description = initial } = part;
    const { project, calendar, resources = [] } = description;
    const own = { name: this.name, calendar, resources, projects: [project] };
    this.standing = part;
    const sources = this.output.sourcesOf(digest);
    const text = writeProjectFiles(this.folder, this.written, { revision, part, own, sources });
    // State of the first release has no plan, and the files may no longer be those of its schedule.
    const isItsPlan = description !== initial || digestOf(digestedPartOf(initial)) === digest;
    if (isItsPlan) this.output.takeCommit(digest, own, schedule);
    return text;
  }

  nameOfTask(id: string): string {
    return this.inForce.project.activities.find((each) => each.id === id)?.name ?? id;
  }

  titleOf(event: InboxEvent): string {
    return titleOfEvent(event, new SlotFormat(this.inForce.calendar), (id) => this.nameOfTask(id));
  }

  /** A plan that `mayBind` is the one into which a schedule is returned, once it is in force. */
  private read(file: string, answers: Decisions, mayBind: boolean): ProjectDescription {
    const { description, portfolio, sources } = this.describe(file, answers);
    if (mayBind) {
      this.name = portfolio.name;
      this.output.takeReading({ digest: digestOf(digestedPartOf(description)), portfolio, sources });
    }
    return description;
  }

  private describe(file: string, answers: Decisions, uploads?: ReadonlyMap<string, Buffer>) {
    const sources: SourceFile[] = [];
    const decisions = joinDecisions([this.reading, answersIn(this.folder), answers]);
    const options = { ...this.reading, ...decisions, uploads, onSource: (source: SourceFile) => sources.push(source) };
    const { project, portfolio, editions, hasImplicitDue } = readProjectSite(this.files.with(-1, file), options);
    const { calendar, resources } = portfolio;
    const description: ProjectDescription = { project, editions: [...editions], calendar, resources, hasImplicitDue };
    const before = this.standing?.description ?? this.saved ?? description;
    return {
      description,
      portfolio,
      sources,
      questions: unknownResourcesOf(description, before.project, decisions),
    };
  }
}
