// What a project's agent is given, and what it stores.

import type { Envelope } from "../../model/capacity/envelope.ts";
import { add, clip, fromSlot, peakOf } from "../../model/capacity/profile.ts";
import { type Link, typeOfLink } from "../../model/plan/link.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Resource } from "../../model/plan/resource.ts";
import type { Confirmation, ProjectEvent } from "../../model/progress/event.ts";
import type { ProjectSchedule } from "../../model/schedule/schedule.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import type { Holding } from "../../protocol/messages/recovery.ts";
import type { EventStager, StoredInput } from "../runtime/event-stager.ts";
import type { StoredTerms } from "./terms-in-force.ts";

export interface ProjectDescription {
  readonly project: Project;
  /** Those of the shared resources with which the plan was read. */
  readonly editions?: readonly (readonly [string, string])[];
  readonly calendar?: Calendar;
  /** The site's copy of the shared resources, for the files that it writes. */
  readonly resources?: readonly Resource[];
  /** The plan gives no due date, so `project.due` is the end of its critical path. */
  readonly hasImplicitDue?: boolean;
}

/** What the first release made its digest of, in the form that it had. Its state has only that digest, and no plan. */
export function digestedPartOf({ project, editions }: ProjectDescription) {
  const linkOf = (link: Link) => {
    const { predecessor, lag, calendar, fromResume, overridden, implied } = link;
    return { predecessor, type: typeOfLink(link), lag, calendar, fromResume, overridden, implied };
  };
  const activities = project.activities.map((activity) => ({ ...activity, links: activity.links.map(linkOf) }));
  return { project: { ...project, activities }, editions };
}

/** Its own due date, and the earliest of that and those of its tasks. */
export function dueSlotsOf(project: Project) {
  const clock = clockOf(project);
  const first = project.activities.reduce(
    (slot, { due }) => (due === undefined ? slot : Math.min(slot, clock.slotOf(due))),
    project.due,
  );
  return { due: Math.max(0, project.due), firstDue: Math.max(0, first) };
}

/** A project's part of a revision. */
export interface ProjectState extends StoredInput<ProjectDescription>, StoredTerms {
  /** The slot in which the revision was made. */
  readonly now: number;
  readonly schedule: ProjectSchedule;
  /** The schedule was read from a file, and the plan for which it was made is not known. */
  readonly isFromFile?: boolean;
  /** Of the shared resources that it uses, as it was last told them. */
  readonly capacities?: Envelope;
  /** What the mediator's record says of it. */
  readonly place?: Holding["place"];
}

/** A revision gives the capacities from `now` on. The past stays as it was known, or else counts as without outages. */
export function capacitiesAfter(before: ProjectState | undefined, given: Envelope, now: number): Envelope {
  const profiles = new Map(before?.capacities?.map(({ resource, profile }) => [resource, profile]));
  for (const { resource, profile } of given)
    profiles.set(resource, add(clip(profiles.get(resource) ?? [peakOf(profile)], 0, now), fromSlot(profile, now)));
  return [...profiles].map(([resource, profile]) => ({ resource, profile }));
}

/** A confirmation can bring a later schedule than the stale state has. */
export type ProjectSiteEvent =
  ProjectEvent | (Confirmation<ProjectDescription> & { readonly schedule?: ProjectSchedule });
export type ProjectStager = EventStager<ProjectSiteEvent, ProjectDescription, ProjectState>;
