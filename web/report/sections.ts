// The body of a report, which report.html and the planner's page both show.

import type { ReportData } from "../../monitor/report/data.ts";
import { el, guarded, type Link, section } from "../components/dom.ts";
import { lazily } from "../components/lazy.ts";
import { baselines } from "./baselines.ts";
import { delays } from "./causes/delays.ts";
import { movedActivities } from "./causes/moved-activities.ts";
import { changes, earlierRevisions } from "./causes/revisions.ts";
import { type ChartHooks, type Context, contextOf } from "./context.ts";
import { gantt } from "./gantt/chart.ts";
import { headline } from "./headline.ts";
import { negotiation } from "./negotiation.ts";
import { opening, openingLead } from "./opening.ts";
import { bookingLists } from "./resources/bookings.ts";
import { diaries, hasDiaries } from "./resources/diaries.ts";
import { resourceUse } from "./resources/use.ts";
import { settlement } from "./settlement.ts";
import { printStamp } from "./stamp.ts";
import { adoptedAnswers, whatIfAnswers } from "./what-if.ts";

type Draw = (context: Context) => HTMLElement;

const LEADS = {
  changes: "What this revision has moved, and why.",
  baseline: "How each project's finish stands against its baseline.",
  moved: "Each task that is not where its plan had it, and why.",
  whatIf: "The agents have negotiated again from this schedule, with a change.",
  adopted: "The what-ifs that became revisions.",
  schedule:
    "Click a task, or press Enter on it, for its details and links. Arrow keys move through the rows; + and − zoom.",
  resources: "What each project books, under the dashed line of the capacity. Outages are shaded red.",
  delays:
    "Why each project finishes when it does. Waits for two resources can overlap. The grey lines are the tasks on the way to its finish. A weighted day is a day of delay at priority 1.",
  bookings: "Who has a resource, day by day.",
  units: "Where each unit is, when it travels, and what that costs.",
  settlement:
    "A project pays what it costs the others, in units of delay cost. Entente keeps the account, and moves no money.",
  negotiation: "How the agents came to this revision.",
  revisions: "What each revision before this one has moved.",
};

/** The headline, then the sections. Each call makes new elements, which leave nothing behind once they are removed. */
export function reportSections(data: ReportData, hooks?: ChartHooks): HTMLElement[] {
  const context = contextOf(data, hooks);
  const { schedule, revisions, whatIf, adopted = [], isSiteReport } = context;
  const drawn = (draw: Draw) => guarded(() => draw(context));
  /** For a part that costs time, and lies below the first screen. */
  const later = (draw: Draw, heightPixels: number) => lazily(() => draw(context), heightPixels);
  const answers = whatIf && drawn(() => whatIfAnswers(whatIf, schedule));
  const isSettled = schedule.projects.some((project) => project.settlement);
  const isReplan = revisions.at(-1)?.isReplan || (schedule.revision ?? 1) > 1;
  const hasMoved = schedule.projects.some(({ activities }) => activities.some(({ submitted }) => submitted));
  return [
    el("div", { class: "headline" }, printStamp(context), drawn(headline)),
    isReplan &&
      schedule.projects.some(({ baseline }) => baseline) &&
      section("baseline", "Baseline", LEADS.baseline, drawn(baselines)),
    revisions.at(-1)?.isReplan && section("changes", "Since the last revision", LEADS.changes, drawn(changes)),
    // A schedule of the first release does not tell what was submitted.
    schedule.clashes && section("mended", "What was mended", openingLead(context), drawn(opening)),
    whatIf && section("what-if-answers", "What if", LEADS.whatIf, answers),
    adopted.length > 0 &&
      section(
        "adopted",
        "Adopted answers",
        LEADS.adopted,
        drawn(() => adoptedAnswers(adopted)),
      ),
    section("schedule", "Schedule", LEADS.schedule, drawn(gantt)),
    section("resources", "Shared resources", LEADS.resources, drawn(resourceUse)),
    section("delays", "Delays", LEADS.delays, drawn(delays)),
    hasMoved && section("moved", "Moved tasks", LEADS.moved, later(movedActivities, 400)),
    section("bookings", "Bookings", LEADS.bookings, later(bookingLists, 490)),
    hasDiaries(context) && section("units", "Units", LEADS.units, later(diaries, 600)),
    isSettled && section("settlement", "Settlement", LEADS.settlement, drawn(settlement)),
    !isSiteReport && section("negotiation", "Negotiation", LEADS.negotiation, later(negotiation, 260)),
    revisions.length > 1 && section("revisions", "Earlier revisions", LEADS.revisions, later(earlierRevisions, 100)),
  ].flatMap((part) => part || []);
}

/** The id and the title of each section, for a masthead. */
export function linksTo(sections: readonly HTMLElement[]): Link[] {
  return sections.filter(({ id }) => id).map((each) => [each.id, each.querySelector("h2")?.textContent ?? each.id]);
}
