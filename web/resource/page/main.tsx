// The page of `entente agent resource --watch`.
import { Placeholder } from "../../components/preact/layout.tsx";
import { useServerState } from "../../components/preact/server-state.tsx";
import { showPage, type View } from "../../components/preact/shell.tsx";
import { AgentShell } from "../../site/page/agent-shell.tsx";
import type { ResourceState } from "../state.ts";
import { CapacityView } from "./capacity-view.tsx";
import { DiaryView } from "./diary-view.tsx";
import { StatementView } from "./statement-view.tsx";

function viewsOf(state: ResourceState): View[] {
  const { name, standing } = state;
  const waiting = (
    <Placeholder title="No bookings yet">
      They appear here once the operator has opened a negotiation with this resource.
    </Placeholder>
  );
  return [
    { id: "diary", title: "Diary", content: standing ? <DiaryView {...{ name, standing }} /> : waiting },
    {
      id: "capacity",
      title: "Time away and more units",
      content: standing ? <CapacityView {...{ state, standing }} /> : waiting,
    },
    { id: "statement", title: "Statement", content: standing ? <StatementView {...{ name, standing }} /> : waiting },
  ];
}

function Page() {
  const { state, connection } = useServerState<ResourceState>();
  return <AgentShell {...{ state, connection }} standing={state?.standing} views={state ? viewsOf(state) : []} />;
}

showPage(<Page />);
