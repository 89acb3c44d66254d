// What has changed from one version of a project's plan to the next.
import { groupBy } from "../../base/collections.ts";
import { counted } from "../../base/text.ts";
import { type Calendar, minutesIn } from "../time/calendar/calendar.ts";
import { ordinaryHoursOf } from "../time/calendar/working-time.ts";
import { clockOf } from "../time/clock/clock-of.ts";
import { SlotFormat } from "../time/slots/slot-format.ts";
import { type Activity, hasProgress, type Mode, resourcesUsedBy } from "./activity.ts";
import type { Project } from "./project.ts";

export interface TaskName {
  readonly id: string;
  readonly name?: string;
}

export interface PlanChanges {
  readonly added: readonly TaskName[];
  readonly removed: readonly TaskName[];
  /** The shares that are done, from 0 to 1. */
  readonly progress: readonly (TaskName & { readonly from: number; readonly to: number })[];
  /** Of tasks that have not begun. Each text is like "takes 5 days, was 3 days". */
  readonly changed: readonly (TaskName & { readonly what: readonly string[] })[];
}

/** For each task of `after`, the one that it was. A row that is inserted in a table changes the ids of those below. */
export function matchTasks<Before extends TaskName, After extends TaskName>(
  before: readonly Before[],
  after: readonly After[],
): Map<After, Before> {
  const matches = new Map<After, Before>();
  const matchBy = (keyOf: (task: TaskName) => string | undefined, needsEqualCounts = false) => {
    const taken = new Set(matches.values());
    const earlier = groupBy(
      before.filter((task) => !taken.has(task)),
      keyOf,
    );
    const later = groupBy(
      after.filter((task) => !matches.has(task)),
      keyOf,
    );
    for (const [key, tasks] of later) {
      const twins = (key !== undefined && earlier.get(key)) || [];
      if (needsEqualCounts && twins.length !== tasks.length) continue;
      for (const [index, task] of tasks.entries()) if (twins[index]) matches.set(task, twins[index]);
    }
  };
  // Where ids last, they tell tasks of one name apart. Where they do not, the order does.
  const idsByName = groupBy(before, ({ name }) => name);
  const isRenumbered = [...groupBy(after, ({ name }) => name)].some(([name, [task, twin]]) => {
    const [was, wasTwin] = (name !== undefined && idsByName.get(name)) || [];
    return was !== undefined && twin === undefined && wasTwin === undefined && was.id !== task?.id;
  });
  if (isRenumbered) matchBy(({ name }) => name, true);
  matchBy(({ id, name }) => JSON.stringify([id, name]));
  matchBy(({ name }) => name, true);
  matchBy(({ id }) => id);
  return matches;
}

export function planChangesOf(before: Project, after: Project, market: Calendar | undefined): PlanChanges {
  const matches = matchTasks(before.activities, after.activities);
  const pairs = [...matches].sort(([a], [b]) => a.id.localeCompare(b.id, "en", { numeric: true }));
  const idsNow = new Map(pairs.map(([task, was]) => [was.id, task.id]));
  const nameOf = ({ id, name }: TaskName) => ({ id, name });
  // Readers give the links through a summary to other tasks once some have begun, so those links do not count.
  const namesNow = new Map(
    after.activities.map((task) => [task.id, hasProgress(task) ? undefined : (task.name ?? task.id)]),
  );
  const factsBefore = factsIn(before, market, (id) => namesNow.get(idsNow.get(id) ?? ""));
  const factsAfter = factsIn(after, market, (id) => namesNow.get(id));
  return {
    added: after.activities.filter((task) => !matches.has(task)).map(nameOf),
    removed: before.activities.filter(({ id }) => !idsNow.has(id)).map(nameOf),
    progress: pairs
      .filter(([task, was]) => shareDoneOf(task) !== shareDoneOf(was) || hasProgress(task) !== hasProgress(was))
      .map(([task, was]) => ({ ...nameOf(task), from: shareDoneOf(was), to: shareDoneOf(task) })),
    changed: pairs.flatMap(([task, was]) => {
      const [now, then] = [factsAfter(task), factsBefore(was)];
      const isOpen = !hasProgress(task) && !hasProgress(was) && !task.levelOfEffort;
      const what = [
        task.name !== was.name && `was called ${was.name ?? was.id}`,
        isOpen && now.length !== then.length && `takes ${now.length}, was ${then.length}`,
        isOpen && now.needs !== then.needs && `needs ${now.needs}, was ${then.needs}`,
        isOpen && now.follows !== then.follows && `waits for ${now.follows}, was ${then.follows}`,
      ].filter((text) => text !== false);
      return what.length > 0 ? { ...nameOf(task), what } : [];
    }),
  };
}

const shareDoneOf = ({ actualFinish, done = 0 }: Activity) => (actualFinish === undefined ? done : 1);

function factsIn(project: Project, market: Calendar | undefined, nameOf: (id: string) => string | undefined) {
  const [clock, format] = [clockOf(project), new SlotFormat(market)];
  const lengthOf = ({ duration, calendars = [] }: Mode) => {
    const calendar = clock.calendars.find(({ id }) => id === (calendars[0] ?? clock.usualCalendar));
    return calendar === undefined
      ? format.length(duration / clock.workPerSlot)
      : counted(Number((duration / minutesIn(ordinaryHoursOf(calendar))).toFixed(2)), "day");
  };
  const listed = (items: Iterable<string>) => [...new Set(items)].sort().join(", ") || "nothing";
  return (task: Activity) => ({
    length: lengthOf(task.modes.reduce((a, b) => (b.duration < a.duration ? b : a))),
    needs: listed(resourcesUsedBy([task])),
    follows: listed(task.links.flatMap(({ predecessor, implied }) => (implied ? [] : (nameOf(predecessor) ?? [])))),
  });
}
