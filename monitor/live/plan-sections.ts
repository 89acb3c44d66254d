import type { StandingPlan } from "../../protocol/messages/standing-plan.ts";
import type { Sections } from "./sections.ts";

/** The record's order changes with each event, and the page's rows and colours must not. */
const byId = <Item extends { id: string }>(items: Item[]) => items.toSorted((a, b) => (a.id < b.id ? -1 : 1));

export function planSectionsOf(standing: StandingPlan): Pick<Sections, "plan" | "resources"> {
  const [projects, resources] = [byId(standing.projects), byId(standing.resources)];
  const usesOf = (id: string) =>
    projects.flatMap(({ id: project, envelope }) =>
      envelope.flatMap(({ resource, profile }) => (resource === id ? { project, profile } : [])),
    );
  return {
    plan: { ...standing, projects: projects.map(({ envelope: _, ...place }) => place), resources },
    resources: resources.flatMap(({ id, capacity, parts = 1 }) =>
      capacity ? { id, parts, capacity, uses: usesOf(id) } : [],
    ),
  };
}
