// report.html
import { counted } from "../../../model/text.ts";
import type { ReportData } from "../../report/data.ts";
import { el, figures, formatNumber, guarded, masthead, pageData, section } from "../dom.ts";
import { type Context, contextOf } from "./context.ts";
import { delays } from "./delays.ts";
import { gantt } from "./gantt.ts";
import { negotiation } from "./negotiation.ts";
import { resourceUse } from "./resources.ts";
import { movements } from "./revisions.ts";

const SECTIONS = [
  ["schedule", "Schedule", "Point at a row for its details. Arrow keys move through the rows; + and − zoom.", gantt],
  ["resources", "Shared resources", "What each project books, under the dashed line of the capacity.", resourceUse],
  ["delays", "Delays", "Why each project finishes when it does. Waits for two resources can overlap.", delays],
  ["negotiation", "Negotiation", "How the agents came to this revision.", negotiation],
  ["revisions", "Revisions", "What has moved from one revision to the next.", movements],
] as const;

function headline({ schedule: { projects, metrics = {}, figures: own = {} }, axis, span }: Context): HTMLElement {
  const accepted = projects.filter((project) => project.accepted);
  const delay = accepted.reduce((sum, project) => sum + (project.delay ?? 0), 0);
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
      ["Last finish", axis.closing(span[1]), `after ${axis.length(span[1] - span[0])}`],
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

function page(context: Context): HTMLElement {
  const { name, projects, mechanism, revision, rounds } = context.schedule;
  const [only, second] = projects;
  const activities = projects.reduce((sum, project) => sum + project.activities.length, 0);
  const facts = [
    counted(projects.length, "project"),
    counted(activities, "activity", "activities"),
    revision && `revision ${revision}`,
    mechanism && `negotiated by ${mechanism}${rounds ? ` in ${counted(rounds, "round")}` : ""}`,
  ];
  return el(
    "div",
    {},
    masthead(
      name ?? (only && !second ? context.nameOf(only) : "Joint schedule"),
      facts.filter(Boolean).join(" · "),
      SECTIONS.map(([id, title]) => [id, title]),
    ),
    el(
      "main",
      {},
      guarded(() => headline(context)),
      ...SECTIONS.map(([id, title, lead, draw]) =>
        section(
          id,
          title,
          lead,
          guarded(() => draw(context)),
        ),
      ),
    ),
  );
}

document.body.append(
  el(
    "div",
    {},
    guarded(() => page(contextOf(pageData<ReportData>()))),
  ),
);
