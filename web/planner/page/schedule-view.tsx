import { Placeholder } from "../../components/preact/layout.tsx";
import { Report } from "../../components/preact/report.tsx";
import { linkTo } from "../../components/preact/route.ts";
import { timeText } from "../../components/wording.ts";
import type { PlannerState } from "../state.ts";
import { DecisionList } from "./plans/decision-list.tsx";
import { standingOf } from "./state-parts.ts";
import { useChartHooks } from "./tasks/chart-hooks.tsx";

export function AwaitingResult({ children }: { children: string }) {
  return (
    <Placeholder title="Nothing is negotiated yet">
      {children} <a href={linkTo("plans")}>Go to the plans</a>
    </Placeholder>
  );
}

export function ScheduleView({ state }: { state: PlannerState }) {
  const [{ result }, hooks] = [state, useChartHooks(state)];
  if (result === null)
    return <AwaitingResult>Add your plans and choose Negotiate. The joint schedule then appears here.</AwaitingResult>;
  const standing = standingOf(state.kept);
  return (
    <div class="stack">
      {standing && (
        <h2 class="standing">
          Revision {standing.number}, as of {timeText(standing.today)}
        </h2>
      )}
      <div class="task-decisions">
        <DecisionList state={state} of="task" title="Your decisions on tasks" />
      </div>
      <Report report={result.report} hooks={hooks} />
    </div>
  );
}
