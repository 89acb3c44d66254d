// The decisions on one task, among its details in the chart.
import type { RunSettings } from "../../../../formats/settings/schema.ts";
import { InputField, SelectField } from "../../../components/preact/fields.tsx";
import { linksOf } from "../../../report/gantt/facts.ts";
import { decide, entryOf, type Task } from "./task.ts";

const INTERRUPTION = [
  ["", "As its plan says"],
  ["true", "It may pause for other work"],
  ["false", "It runs without a break"],
] as const;

export function TaskControls({ settings, task, hasDates }: { settings: RunSettings; task: Task; hasDates: boolean }) {
  const { project, activity } = task;
  const before = new Set(linksOf(activity).flatMap((link) => (link.project === undefined ? link.activity : [])));
  const lagField = (link: Task) => {
    const maxLag = entryOf(settings, link, "maxLag")?.maxLag;
    const inDays = (text: string | null) => (hasDates && /^[\d.]+$/.test(text ?? "") ? `${text}d` : text);
    return (
      <InputField
        key={link.predecessor?.id}
        label={`Maximum lag after ${link.predecessor?.name ?? link.predecessor?.id}`}
        caption
        hint={hasDates ? "Such as 2d, 4h, or 3ed with days off." : "In periods."}
        isChanged={maxLag !== undefined}
        value={maxLag}
        commit={(text) => decide(settings, link, "maxLag", inDays(text))}
      />
    );
  };
  const decided = entryOf(settings, task, "interruptible")?.interruptible;
  return (
    <>
      {project.activities.filter(({ id }) => before.has(id)).map((predecessor) => lagField({ ...task, predecessor }))}
      {activity.finish > activity.start && (
        <SelectField
          label="Interruption"
          caption
          isChanged={decided !== undefined}
          options={INTERRUPTION}
          value={String(decided ?? "")}
          commit={(value) => decide(settings, task, "interruptible", value === "" ? null : value === "true")}
        />
      )}
    </>
  );
}
