import type { ResourceCorrection, RunSettings } from "../../../../formats/settings/schema.ts";
import type { PortfolioView, ResourceView } from "../../state.ts";

/** A resource, with what has been decided about it. */
export interface Entry extends ResourceView {
  readonly key: string;
  /** Its name, with its owner where several projects have a resource of that name. */
  readonly title: string;
  /** How a correction refers to it. */
  readonly subject: Pick<ResourceCorrection, "id" | "project">;
  /** The names of the projects that need it. */
  readonly users: readonly string[];
  /** The settings' entries for it, under any of its names. */
  readonly decided: readonly ResourceCorrection[];
}

export function entriesOf({ projects, resources }: PortfolioView, settings: RunSettings): Entry[] {
  const nameOf = (project: string) => projects.find(({ id }) => id === project)?.name ?? project;
  return resources.map((resource) => {
    const { id, name, owner, aliases } = resource;
    const project = resources.some((other) => other.id === id && other.owner !== owner) ? owner : undefined;
    const joined = settings.reading.same?.filter((each) => each.includes(id)).flat() ?? [];
    const names = [id, ...aliases, ...joined].map((each) => each.toLowerCase());
    return {
      ...resource,
      key: JSON.stringify([id, project]),
      title: project === undefined ? name : `${name} of ${nameOf(project)}`,
      subject: { id, project },
      users: (owner === undefined ? resource.projects : [owner]).map(nameOf),
      decided: settings.resources.filter(
        (each) => names.includes(each.id.toLowerCase()) && (each.project ?? owner) === owner,
      ),
    };
  });
}
