// The page of `entente agent project --watch`.
import { acceptDrops, DownloadList } from "../../components/preact/files.tsx";
import { Placeholder, Section } from "../../components/preact/layout.tsx";
import { Report } from "../../components/preact/report.tsx";
import { useServerState } from "../../components/preact/server-state.tsx";
import { showPage, type View } from "../../components/preact/shell.tsx";
import type { SiteState } from "../state.ts";
import { AgentShell } from "./agent-shell.tsx";
import { RevisionsView } from "./revisions-view.tsx";
import { previewPlan, UpdateView } from "./update-view.tsx";

function viewsOf(state: SiteState): View[] {
  const { report, revisions, downloads } = state;
  const waiting = (
    <Placeholder title="No schedule yet">
      It appears here once the operator has opened a negotiation with this project.
    </Placeholder>
  );
  const files = report && (
    <Section id="downloads" title="Your files" lead="The agent writes them anew with each revision.">
      <DownloadList downloads={downloads} />
    </Section>
  );
  return [
    { id: "schedule", title: "Schedule", content: report ? <Report report={report} /> : waiting },
    { id: "update", title: "Report a change", content: <UpdateView state={state} /> },
    { id: "revisions", title: "Revisions", content: report ? <RevisionsView revisions={revisions} /> : waiting },
    { id: "downloads", title: "Downloads", content: files ?? waiting },
  ];
}

function Page() {
  const { state, connection } = useServerState<SiteState>();
  return (
    <AgentShell
      {...{ state, connection }}
      standing={state?.report?.schedule}
      views={state?.planFile ? viewsOf(state) : []}
    />
  );
}

acceptDrops(previewPlan);
showPage(<Page />);
