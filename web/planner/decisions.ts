// The settings as the corrections that have made them, so that each can be listed and taken back.
import type { ResourceCorrection, RunSettings } from "../../formats/settings/schema.ts";
import type { Correction, Decisions, PeriodCorrection, TaskChange } from "./correction.ts";

type Values = TaskChange["values"];

/** One for each value, but for the options of reading and of the search, whose fields are always shown. */
export function decisionsIn({ reading, files, projects, resources, tasks = [] }: RunSettings): Correction[] {
  const { same = [], notSame = [], leaveOut = [] } = reading;
  const answer = (decisions: Decisions): Correction => ({ of: "answer", decisions });
  return [
    ...same.map((names) => answer({ same: [names] })),
    ...notSame.map((names) => answer({ notSame: [names] })),
    ...leaveOut.map((name) => answer({ leaveOut: [name] })),
    ...projects.flatMap(({ id, ...fields }) =>
      eachOf(fields).map((values): Correction => ({ of: "project", id, values })),
    ),
    ...resources.flatMap((resource) => {
      const { id, project, away: _away, exceptions: _exceptions, hires: _hires, ...fields } = resource;
      return [
        ...eachOf(fields).map((values): Correction => ({ of: "resource", id, project, values })),
        ...periodsIn(resource),
      ];
    }),
    ...tasks.flatMap(({ pinnedStart, maxLag, interruptible, ...task }) =>
      eachOf({ pinnedStart, maxLag, interruptible }).map((values): Correction => ({ of: "task", ...task, values })),
    ),
    ...files.flatMap(({ name: id, columns = {} }) =>
      Object.entries(columns).flatMap(([meaning, labels = []]) =>
        labels.map((label): Correction => ({ of: "column", id, label, meaning })),
      ),
    ),
  ];
}

export function periodsIn({
  id,
  project,
  away = [],
  exceptions = [],
  hires = [],
}: ResourceCorrection): PeriodCorrection[] {
  return [
    ...away.map((each) => ({ of: "away" as const, id, project, ...each })),
    ...exceptions.map((each) => ({ of: "exceptions" as const, id, project, ...each })),
    ...hires.map((each) => ({ of: "hires" as const, id, project, ...each })),
  ];
}

export function takenBack(decision: Correction): Correction {
  if (decision.of === "column") return { ...decision, meaning: null };
  if (!("values" in decision)) return { ...decision, isUndone: true };
  const values = Object.fromEntries(Object.keys(decision.values).map((field) => [field, null]));
  return { ...decision, values };
}

function eachOf(fields: Readonly<Record<string, Values[string] | undefined>>): Values[] {
  return Object.entries(fields).flatMap(([field, value]) => (value === undefined ? [] : [{ [field]: value }]));
}
