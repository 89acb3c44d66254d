// The operator's page.
import { useRef } from "preact/hooks";
import type { Sections } from "../../../monitor/live/sections.ts";
import type { Line } from "../../../monitor/log/line.ts";
import { Button } from "../../components/preact/layout.tsx";
import { useServerState } from "../../components/preact/server-state.tsx";
import { Shell, showPage, type View } from "../../components/preact/shell.tsx";
import { HistoryView } from "./history-view.tsx";
import { request, type StateProps } from "./market.ts";
import { MarketView } from "./market-view.tsx";
import { PolicyView } from "./policy-view.tsx";
import { ResourcesView } from "./resources-view.tsx";
import { SitesView } from "./sites-view.tsx";
import { SystemView } from "./system-view.tsx";
import { waitingCountOf } from "./waiting.tsx";

const KEPT_LINES = 2000;
const OFFLINE = "The monitor does not answer. This is the last known state; the page keeps trying.";

function Page() {
  const lines = useRef<readonly Line[]>([]);
  const { state, connection } = useServerState<Sections & { lines?: Line[]; isFirst?: true }>((_, changed) => {
    lines.current = [...(changed.isFirst ? [] : lines.current), ...(changed.lines ?? [])].slice(-KEPT_LINES);
  });
  return (
    <Shell
      title="Operator"
      views={state ? viewsOf(state, lines.current) : []}
      connection={connection}
      offline={OFFLINE}
      strip={state && connection === "open" && <Strip state={state} />}
    />
  );
}

function viewsOf(state: Sections, lines: readonly Line[]): View[] {
  const { folder } = state;
  return [
    { id: "market", title: "Market", count: waitingCountOf(state), content: <MarketView state={state} /> },
    { id: "resources", title: "Resources", content: <ResourcesView state={state} /> },
    ...(folder
      ? [
          { id: "sites", title: "Sites", content: <SitesView state={state} folder={folder} /> },
          { id: "policy", title: "Policy", content: <PolicyView state={state} folder={folder} /> },
        ]
      : []),
    { id: "history", title: "History", content: <HistoryView state={state} /> },
    { id: "system", title: "System", content: <SystemView state={state} lines={lines} /> },
  ];
}

function Strip({ state: { alerts, market, search, canStop } }: StateProps) {
  return (
    <>
      <div role="alert">
        {alerts.map((text) => (
          <p class="outdated">{text}</p>
        ))}
      </div>
      {market?.negotiating && (
        <p class="working">
          <span>The sites are negotiating…</span>
          <progress aria-label="Negotiation" value={Math.min(1, search.progress?.done ?? 0)} />
          {canStop && <Button onClick={() => request("stop", {})}>Stop the search</Button>}
        </p>
      )}
    </>
  );
}

showPage(<Page />);
