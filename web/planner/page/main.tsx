// The page of `entente open`.
import type { ComponentChildren } from "preact";
import { pageData } from "../../components/dom.ts";
import { useServerState } from "../../components/preact/server-state.tsx";
import { Shell, showPage, type View } from "../../components/preact/shell.tsx";
import type { PlannerChoices, PlannerState } from "../state.ts";
import { BarActions } from "./bar-actions.tsx";
import { DownloadsView } from "./downloads-view.tsx";
import { useDrops } from "./drops.tsx";
import { PlansView } from "./plans/plans-view.tsx";
import { PortfoliosView } from "./portfolios/portfolios-view.tsx";
import { RevisionsView } from "./portfolios/revisions-view.tsx";
import { Register } from "./register/register.tsx";
import { ScheduleView } from "./schedule-view.tsx";
import { StatusStrip } from "./status-strip.tsx";
import { WhatIfView } from "./what-if-view.tsx";
import { plainMessage } from "./wording.ts";

const choices = pageData<PlannerChoices>();

function viewsOf(state: PlannerState, dropQuestion: ComponentChildren): View[] {
  const { kept, reading } = state;
  const portfolios = { id: "portfolios", title: "Portfolios", content: <PortfoliosView state={state} /> };
  if (kept === null) return [{ ...portfolios, content: [dropQuestion, portfolios.content] }];
  const waiting = kept.arrivals.length + (reading.problem ? (reading.problem.questions?.length ?? 1) : 0);
  return [
    { id: "plans", title: "Plans", count: waiting, content: <PlansView state={state} choices={choices} /> },
    { id: "resources", title: "Resources", content: <Register state={state} /> },
    { id: "schedule", title: "Schedule", content: <ScheduleView state={state} /> },
    { id: "what-if", title: "What if", content: <WhatIfView state={state} /> },
    { id: "revisions", title: "Revisions", content: <RevisionsView kept={kept} result={state.result} /> },
    { id: "downloads", title: "Downloads", content: <DownloadsView state={state} /> },
    portfolios,
  ];
}

function Page() {
  const { state, connection } = useServerState<PlannerState>();
  const dropQuestion = useDrops(state);
  return (
    <Shell
      title={state?.kept?.name ?? "Joint planning"}
      subject={state?.kept?.path}
      views={state ? viewsOf(state, dropQuestion) : []}
      connection={connection}
      offline="Entente has stopped, so this page takes no more changes. All is saved: start entente open again to go on."
      saidInStrip={state?.kept?.notice && plainMessage(state.kept.notice.text)}
      actions={state && <BarActions state={state} />}
      strip={state && <StatusStrip state={state} />}
    />
  );
}

showPage(<Page />);
