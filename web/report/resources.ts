import { add, NOTHING, type Profile } from "../../model/capacity/profile.ts";
import { useOf } from "../../model/capacity/usage.ts";
import type { ReportedProject } from "../../monitor/report/data.ts";
import { type Use, usageChart } from "../components/charts.ts";
import { el, empty, fill } from "../components/dom.ts";
import { lazily } from "../components/lazy.ts";
import { legend, MUTED } from "../components/palette.ts";
import type { Context } from "./context.ts";
import { travelsOf } from "./travel.ts";

const CHART_PIXELS = 200;
const MOST_PROJECTS = 24;
const TRAVEL = { label: "Travel", colour: "#c9d0d7" };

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
    const travels = projects.flatMap(travelsOf).filter((each) => each.resource === resource.id);
    if (travels.length > 0)
      uses.push({ ...TRAVEL, profile: useOf(travels.map(({ from, to }) => ({ from, to, value: resource.parts }))) });
    return usageChart(nameOf(resource), resource, uses, axis, span);
  };
  const charts = fill(
    el("div", { class: "charts" }),
    resources.map((resource) => lazily(() => chartOf(resource), CHART_PIXELS)),
  );
  const named = projects.filter(({ activities }) => activities.length > 0).slice(0, MOST_PROJECTS);
  const keys = named.map((project) => [nameOf(project), colourOf(project.id)] as const);
  if (projects.some((project) => travelsOf(project).length > 0)) keys.push([TRAVEL.label, TRAVEL.colour]);
  return el("div", {}, legend(keys), charts);
}
