import { add, combine, NOTHING, peakOf, profileOf } from "../../../model/capacity/profile.ts";
import { type Use, usageChart } from "../../components/charts.ts";
import { el, empty, fill } from "../../components/dom.ts";
import { lazily } from "../../components/lazy.ts";
import { legend, MUTED } from "../../components/palette.ts";
import type { Context } from "../context.ts";
import { travelTo, useBy } from "./holders.ts";
import { describeOutages, resourceOutages } from "./outages.ts";
import { travelsOf } from "./travel.ts";

const CHART_PIXELS = 200;
const MOST_PROJECTS = 24;
const TRAVEL = { label: "Travel", colour: "#c9d0d7" };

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
    const travel = projects.map((project) => travelTo(project, resource)).reduce(add, NOTHING);
    if (travel.length > 1) uses.push({ ...TRAVEL, profile: travel });
    const outages = resourceOutages(resource, axis.timeline).filter(({ from, to }) => from < span[1] && to > span[0]);
    const gaps = outages.map(({ from, to, left }) => ({
      from,
      to: Math.min(to, span[1]),
      value: left * resource.parts,
    }));
    const capacity = combine(resource.capacity, profileOf(peakOf(resource.capacity), gaps), Math.min);
    const chart = usageChart(nameOf(resource), { ...resource, capacity }, uses, axis, span);
    if (outages.length > 0) chart.append(el("p", { class: "outages" }, describeOutages(outages, resource, axis)));
    return chart;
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
