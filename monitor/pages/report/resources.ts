import { add, NOTHING, type Profile } from "../../../model/profile.ts";
import { useOf } from "../../../model/usage.ts";
import type { ReportedProject } from "../../report/data.ts";
import { type Use, usageChart } from "../charts.ts";
import { button, el, empty } from "../dom.ts";
import { legend, MUTED } from "../palette.ts";
import type { Context } from "./context.ts";

const SHOWN_AT_FIRST = 12;
const MOST_PROJECTS = 24;

/** A project that keeps its own time states its use, as its work can pause or need a resource for a part only. */
function useBy({ use, activities }: ReportedProject, { id, parts }: { id: string; parts: number }): Profile {
  if (use !== undefined) return (Object.hasOwn(use, id) && use[id]) || NOTHING;
  return useOf(
    activities.flatMap(({ start, finish, needs = {} }) =>
      Object.hasOwn(needs, id) ? { from: start, to: finish, value: Math.round((needs[id] ?? 0) * parts) } : [],
    ),
  );
}

export function resourceUse({ schedule: { resources, projects }, axis, span, nameOf, colourOf }: Context): HTMLElement {
  if (resources.length === 0) return empty("The projects share no resource.");
  const chartOf = (resource: (typeof resources)[number]) => {
    const uses = projects
      .map(
        (project): Use => ({ label: nameOf(project), colour: colourOf(project.id), profile: useBy(project, resource) }),
      )
      .filter(({ profile }) => profile.length > 1);
    const rest = uses.splice(MOST_PROJECTS);
    if (rest.length > 0)
      uses.push({
        label: `${rest.length} others`,
        colour: MUTED,
        profile: rest.map(({ profile }) => profile).reduce(add),
      });
    return usageChart(nameOf(resource), resource, uses, axis, span);
  };
  const charts = el("div", { class: "charts" }, ...resources.slice(0, SHOWN_AT_FIRST).map(chartOf));
  const more = button(`Show all ${resources.length} resources`, () => {
    charts.append(...resources.slice(SHOWN_AT_FIRST).map(chartOf));
    more.remove();
  });
  const named = projects.filter(({ activities }) => activities.length > 0).slice(0, MOST_PROJECTS);
  return el(
    "div",
    {},
    legend(named.map((project) => [nameOf(project), colourOf(project.id)])),
    charts,
    resources.length > SHOWN_AT_FIRST && more,
  );
}
