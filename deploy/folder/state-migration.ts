// A state.json of version 1 holds its project's plan with time twice: in slots, and if it keeps its own time in minutes.

import { digestedPartOf } from "../../agents/project/project-state.ts";
import type { Commitment, ParticipantState } from "../../agents/runtime/commit-participant.ts";
import { digestOf } from "../../agents/runtime/event-stager.ts";
import { inFieldOrder } from "../../formats/import/resolve/field-order.ts";
import type { Activity, ActivityDates, Mode } from "../../model/plan/activity.ts";
import type { HandOverName } from "../../model/plan/hand-over-time.ts";
import { LINK_ENDS, type LinkType } from "../../model/plan/link.ts";
import type { Project } from "../../model/plan/project.ts";
import type { OwnTime } from "../../model/time/own-time.ts";
import type { End } from "../../model/time/ticks.ts";

interface OldLag {
  readonly lag?: number;
  readonly wait?: { readonly minutes: number; readonly calendar?: string; readonly fromResume?: boolean };
}
type OldLink<Fields> = Fields & OldLag & { readonly type: LinkType };
type OldAnchor = OldLag & { readonly activity: string; readonly of: End };

interface OldActivity extends Omit<Activity, "modes" | "links" | "awaits" | "levelOfEffort"> {
  readonly modes: readonly (Mode & {
    readonly work?: Pick<Mode, "calendars" | "gaps"> & { readonly minutes: number };
  })[];
  readonly links: readonly OldLink<{ readonly predecessor: string }>[];
  readonly awaits?: readonly OldLink<HandOverName>[];
  readonly levelOfEffort?: Readonly<Record<"starts" | "finishes", readonly OldAnchor[]>>;
  readonly dates?: ActivityDates;
}

interface OldProject extends Omit<Project, "activities"> {
  readonly activities: readonly OldActivity[];
  readonly time?: OwnTime & Pick<Project, "release" | "dataDate">;
}

/** A resource's part has no project, and one of the first release no description. */
interface OldPart {
  readonly description?: { readonly project?: OldProject };
}

const NO_SLOTS = { earliestStart: undefined, pinnedStart: undefined, due: undefined, deadline: undefined };

export function fromVersion1({ committed, prepared }: ParticipantState<OldPart>): ParticipantState<unknown> {
  const migrate = (held: Commitment<OldPart> | undefined) => {
    const old = held?.part.description?.project;
    if (held === undefined || old === undefined) return held;
    const description = { ...held.part.description, project: migratedProject(old) };
    return { ...held, part: { ...held.part, description, digest: digestOf(digestedPartOf(description)) } };
  };
  return { committed: migrate(committed), prepared: migrate(prepared) };
}

/** Gives the project as its files read today, field for field. */
export function migratedProject({ time, ...project }: OldProject): Project {
  const lagOf = ({ lag = 0, wait: { minutes = 0, ...wait } = { minutes: 0 } }: OldLag) => ({
    lag: time ? minutes : lag,
    ...wait,
  });
  const linkOf = <Fields>(link: OldLink<Fields>) => ({ ...link, ...LINK_ENDS[link.type], ...lagOf(link) });
  const anchorOf = (anchor: OldAnchor) => ({ activity: anchor.activity, fromEnd: anchor.of, ...lagOf(anchor) });
  const activities = project.activities.map(({ modes, links, awaits, levelOfEffort, dates, ...activity }) =>
    inFieldOrder({
      ...activity,
      ...(time && { ...NO_SLOTS, ...dates }),
      modes: modes.map(({ work, ...mode }) => ({ ...mode, ...work, duration: work?.minutes ?? mode.duration })),
      links: links.map(linkOf),
      awaits: awaits?.map(linkOf),
      levelOfEffort: levelOfEffort && {
        starts: levelOfEffort.starts.map(anchorOf),
        finishes: levelOfEffort.finishes.map(anchorOf),
      },
    }),
  );
  if (time === undefined) return { ...project, activities };
  const { market, calendars, usual, release, dataDate } = time;
  return { ...project, release, activities, dataDate, ownTime: { market, calendars, usual } };
}
