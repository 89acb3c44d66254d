import { counted } from "../../../base/text.ts";
import { Disclosure, Placeholder, Remarks } from "../../components/preact/layout.tsx";
import { Report } from "../../components/preact/report.tsx";
import { linkTo } from "../../components/preact/route.ts";
import { sentence, timeText } from "../../components/wording.ts";
import type { PlannerState } from "../state.ts";
import { DecisionList } from "./plans/decision-list.tsx";
import { standingOf } from "./state-parts.ts";
import { useChartHooks } from "./tasks/chart-hooks.tsx";
import { plainMessage } from "./wording.ts";

const MOST_IN_SIGHT = 4;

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
      {result.warnings.length > 0 && (
        <Disclosure
          summary={counted(result.warnings.length, "warning")}
          isOpenAtFirst={result.warnings.length <= MOST_IN_SIGHT}
        >
          <Remarks texts={result.warnings.map((text) => sentence(plainMessage(text)))} />
        </Disclosure>
      )}
      <div class="task-decisions">
        <DecisionList state={state} of="task" title="Your decisions on tasks" />
      </div>
      <Report report={result.report} hooks={hooks} />
    </div>
  );
}
