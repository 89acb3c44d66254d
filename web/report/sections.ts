// The body of a report, which report.html and the planner's page both show.

import type { ReportData } from "../../monitor/report/data.ts";
import { el, type Figure, figures, formatNumber, guarded, type Link, section } from "../components/dom.ts";
import { lazily } from "../components/lazy.ts";
import { bookingLists } from "./bookings.ts";
import { type ChartHooks, type Context, contextOf } from "./context.ts";
import { delays } from "./delays.ts";
import { diaries, hasDiaries } from "./diaries.ts";
import { gantt } from "./gantt/chart.ts";
import { negotiation } from "./negotiation.ts";
import { opening, openingLead } from "./opening.ts";
import { resourceUse } from "./resources.ts";
import { movements } from "./revisions.ts";
import { settlement } from "./settlement.ts";
import { whatIfAnswers } from "./what-if.ts";

type Draw = (context: Context) => HTMLElement;

const LEADS = {
  whatIf: "The agents have negotiated again from this schedule, with a change. Savings are in delay cost.",
  schedule: "Point at a row for its details. Arrow keys move through the rows; + and − zoom.",
  resources: "What each project books, under the dashed line of the capacity.",
  delays: "Why each project finishes when it does. Waits for two resources can overlap.",
  bookings: "Who has a resource, day by day.",
  units: "Where each unit is, when it travels, and what that costs.",
  settlement:
    "A project pays what it costs the others, in units of delay cost. Entente keeps the account, and moves no money.",
  negotiation: "How the agents came to this revision.",
  revisions: "What has moved from one revision to the next.",
};

function headline({ schedule: { projects, metrics = {}, figures: own = {} }, axis, span }: Context): HTMLElement {
  const accepted = projects.filter((project) => project.accepted);
  const delay = accepted.reduce((sum, project) => sum + (project.delay ?? 0), 0);
  const lastDate = accepted
    .flatMap(({ finishDate }) => finishDate ?? [])
    .sort()
    .at(-1);
  const { utilisation, delayCost, resourceCost, moves, moveCost } = metrics;
  const items: Figure[] = [
    [
      "On time",
      `${accepted.filter((project) => !project.delay).length} of ${accepted.length}`,
      accepted.length < projects.length ? `${projects.length - accepted.length} not accepted` : undefined,
    ],
  ];
  if (accepted.length > 0)
    items.push(
      ["Mean delay", axis.length(delay / accepted.length)],
      ["Last finish", axis.closing(span[1], lastDate), `after ${axis.length(span[1] - span[0])}`],
    );
  if (utilisation) items.push(["Shared resources", `${Math.round(100 * utilisation)}%`, "booked"]);
  if (delayCost) items.push(["Delay cost", formatNumber(delayCost)]);
  if (resourceCost) items.push(["Resource cost", formatNumber(resourceCost)]);
  if (typeof moves === "number")
    items.push(["Moves of units", moves, moveCost ? `for ${formatNumber(moveCost)}` : undefined]);
  const { optimal, objective, bound, ...others } = own;
  const hasBound = optimal !== undefined && objective !== undefined && bound !== undefined;
  if (hasBound)
    items.push([
      "Objective",
      formatNumber(objective),
      optimal ? "proven optimal" : `lower bound ${formatNumber(bound)}`,
    ]);
  for (const [name, value] of Object.entries(hasBound ? others : own))
    items.push([name, /gap|share|AUGRV/.test(name) ? `${formatNumber(100 * value)}%` : formatNumber(value)]);
  return figures(items);
}

/** The headline, then the sections. Each call makes new elements, which leave nothing behind once they are removed. */
export function reportSections(data: ReportData, hooks?: ChartHooks): HTMLElement[] {
  const context = contextOf(data, hooks);
  const { schedule, whatIf, axis, isSiteReport } = context;
  const drawn = (draw: Draw) => guarded(() => draw(context));
  /** For a part that costs time, and lies below the first screen. */
  const later = (draw: Draw, heightPixels: number) => lazily(() => draw(context), heightPixels);
  const answers = whatIf && drawn(() => whatIfAnswers(whatIf, axis));
  const isSettled = schedule.projects.some((project) => project.settlement);
  return [
    el("div", { class: "headline" }, drawn(headline)),
    // A schedule of the first release does not tell what was submitted.
    schedule.clashes && section("mended", "What was mended", openingLead(context), drawn(opening)),
    whatIf && section("what-if-answers", "What if", LEADS.whatIf, answers),
    section("schedule", "Schedule", LEADS.schedule, drawn(gantt)),
    section("resources", "Shared resources", LEADS.resources, drawn(resourceUse)),
    section("delays", "Delays", LEADS.delays, drawn(delays)),
    section("bookings", "Bookings", LEADS.bookings, later(bookingLists, 490)),
    hasDiaries(context) && section("units", "Units", LEADS.units, later(diaries, 600)),
    isSettled && section("settlement", "Settlement", LEADS.settlement, drawn(settlement)),
    !isSiteReport && section("negotiation", "Negotiation", LEADS.negotiation, later(negotiation, 260)),
    section("revisions", "Revisions", LEADS.revisions, drawn(movements)),
  ].flatMap((part) => part || []);
}

/** The id and the title of each section, for a masthead. */
export function linksTo(sections: readonly HTMLElement[]): Link[] {
  return sections.filter(({ id }) => id).map((each) => [each.id, each.querySelector("h2")?.textContent ?? each.id]);
}
