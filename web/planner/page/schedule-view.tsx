import { Placeholder } from "../../components/preact/layout.tsx";
import { Report } from "../../components/preact/report.tsx";
import { linkTo } from "../../components/preact/route.ts";
import type { PlannerState } from "../state.ts";

export function AwaitingResult({ children }: { children: string }) {
  return (
    <Placeholder title="Nothing is negotiated yet">
      {children} <a href={linkTo("plans")}>Go to the plans</a>
    </Placeholder>
  );
}

export function ScheduleView({ state: { result } }: { state: PlannerState }) {
  if (result === null)
    return <AwaitingResult>Add your plans and choose Negotiate. The joint schedule then appears here.</AwaitingResult>;
  return <Report report={result.report} />;
}
