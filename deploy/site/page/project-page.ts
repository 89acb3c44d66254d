// What a project's page has of its own: its schedule, reports of progress, and new plans with their questions.
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { idOf, quote, slotRange } from "../../../base/text.ts";
import { joinDecisions } from "../../../formats/import/question.ts";
import type { Decisions } from "../../../formats/import/read-options.ts";
import { SlotFormat } from "../../../model/time/slots/slot-format.ts";
import { parseLength, parseSlot } from "../../../model/time/slots/slot-parsing.ts";
import type { ReportedActivity } from "../../../monitor/report/data.ts";
import { downloadReply, jsonReply, RequestError, readJsonBody } from "../../../web/server/page-server.ts";
import { readUpload } from "../../../web/server/upload.ts";
import {
  choicesSchema,
  type Notice,
  type ProgressReport,
  type QuestionsView,
  reportsSchema,
  type SiteState,
} from "../../../web/site/state.ts";
import type { InboxEvent } from "../inbox.ts";
import type { PlanQuestion } from "../plan-answers.ts";
import type { ProjectSite } from "../project-site.ts";
import { FolderView } from "./folder-view.ts";
import type { AgentPage } from "./server.ts";

/** Among more questions, a resource whose name is like no shared one is offered as the site's own. */
const MOST_OPEN = 10;

export function projectPageOf(site: ProjectSite): AgentPage<SiteState> {
  const { folder, draft } = site;
  const view = new FolderView(folder);
  /** The name of the last upload, and what is open about it. */
  let uploadName = "";
  let asked: { view: QuestionsView; questions: readonly PlanQuestion[]; answers: Decisions } | undefined;

  let listed: readonly ProgressReport[] = [];

  const planEventOf = (answers: Decisions): InboxEvent | undefined => {
    const questions = site.questionsOfDraft(answers);
    asked = undefined;
    if (questions.length === 0) return { kind: "plan", file: draft.path, name: uploadName, answers };
    const shown = questions.map(({ text, choices, isAlike }) => ({
      text: reword(text),
      choices: choices.map(({ label }) => label),
      usual: questions.length > MOST_OPEN && isAlike === false ? choices.length - 1 : undefined,
    }));
    asked = { view: { id: randomUUID(), file: uploadName, questions: shown }, questions, answers };
    return undefined;
  };

  const answersWith = (id: string, choices: readonly number[]): Decisions => {
    if (asked?.view.id !== id) throw new RequestError(409, "These questions are no longer the latest.");
    const chosen = asked.questions.map((question, index) => {
      const choice = question.choices[choices[index] ?? -1];
      if (choice === undefined) throw new RequestError(409, `Answer this first: ${reword(question.text)}`);
      return choice.decisions;
    });
    return joinDecisions([asked.answers, ...chosen]);
  };

  const reportsEventOf = (given: readonly ProgressReport[]): InboxEvent => {
    const { calendar } = site.inForce;
    const reports = given.map(({ kind, activity, value }) =>
      kind === "overrun"
        ? { kind, activity: idOf(activity), by: parseLength(value, calendar) }
        : { kind, activity: idOf(activity), slot: parseSlot(value, kind, calendar) },
    );
    const empty = reports.find(({ by }) => by === 0);
    if (empty) throw new Error(`say how much longer ${quote(site.nameOfTask(empty.activity))} takes`);
    // A task must have started before anything else can be said of it.
    return {
      kind: "reports",
      reports: reports.sort((a, b) => Number(b.kind === "start") - Number(a.kind === "start")),
    };
  };

  /** The agent's messages have ids and slots, and the draft's path. */
  const reword = (text: string) =>
    new SlotFormat(site.inForce.calendar)
      .withDates(text.replaceAll(draft.path, uploadName))
      .replace(
        /\b(activity|waits for) "([^"]*)"/g,
        (_, lead: string, id: string) => `${lead === "activity" ? "task" : lead} ${quote(site.nameOfTask(id))}`,
      );

  return {
    kind: "site",
    name: site.inForce.project.name ?? site.inForce.project.id,
    folder,
    revision: () => view.current().report?.schedule.revision,
    titleOf: (event) => site.titleOf(event),
    reword,
    onEnd: () => {
      [asked, listed] = [undefined, []];
      draft.discard();
    },
    state: () => ({
      planFile: basename(draft.planPath),
      ...view.current(),
      reports: listed,
      questions: asked?.view ?? null,
    }),
    notices: () => noticesOfRevision(site, view.current().report?.schedule.projects[0]?.activities ?? []),
    routes: (proposals, outcome) => ({
      "GET /changes": (_, query) => jsonReply(view.changesOf(Number(query.get("revision"))) ?? null),
      "GET /download": (_, query) => {
        const path = view.files().get(query.get("name") ?? "");
        if (path === undefined) throw new RequestError(404, "The site has no such file.");
        return downloadReply(basename(path), readFileSync(path));
      },
      "POST /preview-progress": async (request) => {
        const { reports } = await readJsonBody(request, reportsSchema);
        const previewed = proposals.propose(() => reportsEventOf(reports));
        return outcome(
          previewed.then((message) => {
            if (message === "") [asked, listed] = [undefined, reports];
            return message;
          }),
        );
      },
      "POST /preview-plan": async (request, query) => {
        const upload = await readUpload(request, query);
        return outcome(
          proposals.propose(async () => {
            proposals.forget();
            uploadName = upload.name;
            await draft.take(upload);
            return planEventOf({});
          }),
        );
      },
      "POST /answer": async (request) => {
        const { id, choices } = await readJsonBody(request, choicesSchema);
        const answers = answersWith(id, choices);
        return outcome(proposals.propose(() => planEventOf(answers)));
      },
    }),
  };
}

/** Running work that the standing revision has stopped, and collisions that are not yet past. */
function noticesOfRevision(site: ProjectSite, tasks: readonly ReportedActivity[]): Notice[] {
  const { now = 0, schedule } = site.standing ?? {};
  const stopped = (schedule?.conflicts ?? []).map(
    ({ activity, resource }) => `${quote(site.nameOfTask(activity))} has lost ${quote(resource)}, and starts again.`,
  );
  const collisions = (schedule?.collisions ?? []).flatMap(({ resource, from, to }) => {
    const own = tasks.filter(
      ({ start, finish, needs = {} }) => start < to && finish > from && Object.hasOwn(needs, resource),
    );
    const names = own.map(({ id, name = id }) => quote(name)).join(", ") || "Work";
    return to < now
      ? []
      : `${names}, as reported, collides with another site's work on ${quote(resource)} in ${slotRange(from, to)}.`;
  });
  return [...stopped, ...collisions].map((text) => ({ text }));
}
