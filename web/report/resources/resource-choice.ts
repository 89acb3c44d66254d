// A list from which to choose a resource: the shared ones, then each project's own.
import type { ReportedProject, ReportedResource } from "../../../monitor/report/data.ts";
import { el, fill } from "../../components/dom.ts";
import type { Context } from "../context.ts";

export interface ChosenResource {
  readonly resource: ReportedResource;
  /** The owner of a local resource. */
  readonly project?: ReportedProject;
  readonly name: string;
}

export class ResourceChoice {
  readonly element: HTMLSelectElement;
  private readonly choices: ChosenResource[] = [];

  /** With `none`, the list begins with that entry, which chooses no resource. */
  constructor({ schedule, nameOf }: Context, label: string, none?: string) {
    const groupOf = (title: string, resources: readonly ReportedResource[], project?: ReportedProject) => {
      const options = resources.map((resource) => {
        const name = project ? `${nameOf(resource)} (${nameOf(project)})` : nameOf(resource);
        return el("option", { value: this.choices.push({ resource, project, name }) - 1 }, nameOf(resource));
      });
      return options.length > 0 && fill(el("optgroup", { label: title }), options);
    };
    this.element = fill(el("select", { "aria-label": label }), [
      none !== undefined && el("option", { value: -1 }, none),
      groupOf("Shared", schedule.resources),
      ...schedule.projects.map((project) => groupOf(nameOf(project), project.resources ?? [], project)),
    ]);
  }

  get isEmpty(): boolean {
    return this.choices.length === 0;
  }

  get chosen(): ChosenResource | undefined {
    return this.choices[Number(this.element.value)];
  }
}
