// Connects the chart, which is plain DOM and is drawn once for each revision, with the decisions on tasks.
import { render } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { notify } from "../../../components/preact/notices.tsx";
import { timeText } from "../../../components/wording.ts";
import type { ChartHooks } from "../../../report/context.ts";
import type { PlannerState } from "../../state.ts";
import { decide, entryOf, type Task } from "./task.ts";
import { TaskControls } from "./task-controls.tsx";

export function useChartHooks(state: PlannerState): ChartHooks {
  const latest = useRef(state);
  latest.current = state;
  const { hooks, draw } = useMemo(() => connect(() => latest.current), []);
  useLayoutEffect(draw);
  return hooks;
}

function connect(stateNow: () => PlannerState): { hooks: ChartHooks; draw: () => void } {
  const host = Object.assign(document.createElement("div"), { className: "task-controls" });
  let shown: Task | undefined;
  const taskOf = (projectId: string, activityId: string): Task | undefined => {
    const project = stateNow().result?.report.schedule.projects.find(({ id }) => id === projectId);
    const activity = project?.activities.find(({ id }) => id === activityId);
    return project && activity && { project, activity };
  };
  const draw = () => {
    const { settings, result } = stateNow();
    const hasDates = result?.report.schedule.calendar?.start !== undefined;
    const key = JSON.stringify([shown?.project.id, shown?.activity.id]);
    render(shown && <TaskControls key={key} settings={settings} task={shown} hasDates={hasDates} />, host);
  };
  const fixStart: ChartHooks["fixStart"] = async (project, activity, start) => {
    const [{ settings }, task] = [stateNow(), taskOf(project, activity)];
    if (task === undefined) return;
    if (start === undefined && entryOf(settings, task, "pinnedStart") === undefined)
      notify("you have not fixed this start; if its plan has, release it there");
    else if (await decide(settings, task, "pinnedStart", start ?? null)) {
      const state = start === undefined ? "released" : `fixed to ${timeText(start)}`;
      notify(`The start of ${task.activity.name ?? activity} is ${state}. Negotiate again to apply it`, "success");
    }
  };
  const details: ChartHooks["details"] = (project, activity) => {
    shown = taskOf(project, activity);
    draw();
    return host;
  };
  return { hooks: { fixStart, details }, draw };
}
