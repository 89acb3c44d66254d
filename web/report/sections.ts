// The body of a report, which report.html and the planner's page both show.
import type { ReportData } from "../../monitor/report/data.ts";
import { el, figures, formatNumber, guarded, section } from "../components/dom.ts";
import { lazily } from "../components/lazy.ts";
import { bookingLists } from "./bookings.ts";
import { type Context, contextOf } from "./context.ts";
import { delays } from "./delays.ts";
import { gantt } from "./gantt/chart.ts";
import { negotiation } from "./negotiation.ts";
import { opening, openingLead } from "./opening.ts";
import { resourceUse } from "./resources.ts";
import { movements } from "./revisions.ts";
import { settlement } from "./settlement.ts";
import { whatIfAnswers } from "./what-if.ts";

interface Part {
  readonly id: string;
  readonly title: string;
  readonly lead: string;
  readonly draw: (context: Context) => HTMLElement;
  readonly isShown?: (context: Context) => boolean;
}

/** For a part that costs time, and lies below the first screen. */
const later = (draw: Part["draw"], heightPixels: number) => (context: Context) =>
  lazily(() => draw(context), heightPixels);

const PARTS: readonly Part[] = [
  {
    id: "schedule",
    title: "Schedule",
    lead: "Point at a row for its details. Arrow keys move through the rows; + and − zoom.",
    draw: gantt,
  },
  {
    id: "resources",
    title: "Shared resources",
    lead: "What each project books, under the dashed line of the capacity.",
    draw: resourceUse,
  },
  {
    id: "delays",
    title: "Delays",
    lead: "Why each project finishes when it does. Waits for two resources can overlap.",
    draw: delays,
  },
  { id: "bookings", title: "Bookings", lead: "Who has a resource, day by day.", draw: later(bookingLists, 490) },
  {
    id: "settlement",
    title: "Settlement",
    lead: "A project pays what it costs the others, in units of delay cost. Entente keeps the account, and moves no money.",
    draw: settlement,
    isShown: ({ schedule }) => schedule.projects.some((project) => project.settlement),
  },
  {
    id: "negotiation",
    title: "Negotiation",
    lead: "How the agents came to this revision.",
    draw: later(negotiation, 260),
    isShown: ({ isSiteReport }) => !isSiteReport,
  },
  { id: "revisions", title: "Revisions", lead: "What has moved from one revision to the next.", draw: movements },
];

/** A schedule of the first release does not tell what was submitted. */
function partsOf(context: Context): Part[] {
  const first = { id: "mended", title: "What was mended", lead: openingLead(context), draw: opening };
  const { whatIf, axis } = context;
  const answers = whatIf && {
    id: "what-if-answers",
    title: "What if",
    lead: "The agents have negotiated again from this schedule, with a change. Savings are in delay cost.",
    draw: () => whatIfAnswers(whatIf, axis),
  };
  return [
    ...(context.schedule.clashes === undefined ? [] : [first]),
    ...(answers ? [answers] : []),
    ...PARTS.filter(({ isShown }) => isShown?.(context) ?? true),
  ];
}

function headline({ schedule: { projects, metrics = {}, figures: own = {} }, axis, span }: Context): HTMLElement {
  const accepted = projects.filter((project) => project.accepted);
  const delay = accepted.reduce((sum, project) => sum + (project.delay ?? 0), 0);
  const lastDate = accepted
    .flatMap(({ finishDate }) => finishDate ?? [])
    .sort()
    .at(-1);
  const { utilisation, delayCost, resourceCost } = metrics;
  const items: Parameters<typeof figures>[0][number][] = [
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
export function reportSections(data: ReportData): HTMLElement[] {
  const context = contextOf(data);
  return [
    el(
      "div",
      { class: "headline" },
      guarded(() => headline(context)),
    ),
    ...partsOf(context).map(({ id, title, lead, draw }) =>
      section(
        id,
        title,
        lead,
        guarded(() => draw(context)),
      ),
    ),
  ];
}

/** The id and the title of each section, for a masthead. */
export function linksTo(sections: readonly HTMLElement[]): [id: string, title: string][] {
  return sections.filter(({ id }) => id).map((each) => [each.id, each.querySelector("h2")?.textContent ?? each.id]);
}
