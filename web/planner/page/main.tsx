// The page of `entente open`.
import { pageData } from "../../components/dom.ts";
import { acceptDrops } from "../../components/preact/files.tsx";
import { Hosted } from "../../components/preact/hosted.tsx";
import { useServerState } from "../../components/preact/server-state.tsx";
import { Shell, showPage, type View } from "../../components/preact/shell.tsx";
import type { PlannerChoices, PlannerState } from "../state.ts";
import { addFiles, askAboutPlan } from "./actions.ts";
import { DownloadsView } from "./downloads-view.tsx";
import { BarActions, StatusStrip } from "./job-status.tsx";
import { PlansView } from "./plans/plans-view.tsx";
import { resourceTable } from "./plans/resource-table.ts";
import { ScheduleView } from "./schedule-view.tsx";
import { whatIfView } from "./what-if-view.ts";

const choices = pageData<PlannerChoices>();

function viewsOf(state: PlannerState): View[] {
  const { portfolio } = state.reading;
  return [
    { id: "plans", title: "Plans", content: <PlansView state={state} choices={choices} /> },
    {
      id: "resources",
      title: "Resources",
      content: <Hosted draw={() => portfolio && resourceTable(portfolio, state.settings)} inputs={[portfolio]} />,
    },
    { id: "schedule", title: "Schedule", content: <ScheduleView state={state} /> },
    {
      id: "what-if",
      title: "What if",
      content: <Hosted draw={() => whatIfView(state)} inputs={[state.result, state.answers]} />,
    },
    { id: "downloads", title: "Downloads", content: <DownloadsView state={state} /> },
  ];
}

function Page() {
  const { state, connection } = useServerState<PlannerState>();
  return (
    <Shell
      title="Joint planning"
      views={state ? viewsOf(state) : []}
      connection={connection}
      offline="Entente has stopped, so this page takes no more changes. Start entente open again."
      actions={state && <BarActions state={state} />}
      strip={state && <StatusStrip state={state} />}
    />
  );
}

acceptDrops((files) => (document.getElementById("questions")?.offsetParent ? askAboutPlan : addFiles)(files));
showPage(<Page />);
