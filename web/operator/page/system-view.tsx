// For whoever looks for a fault: the agents, the latest search, and the messages.
import type { AgentHealth } from "../../../monitor/live/sections.ts";
import type { Line } from "../../../monitor/log/line.ts";
import { costChart } from "../../components/charts.ts";
import { Hosted } from "../../components/preact/hosted.tsx";
import { Section } from "../../components/preact/layout.tsx";
import { Table } from "../../components/preact/table.tsx";
import { nameOfAgent, type StateProps, worded } from "./market.ts";
import { Messages } from "./messages.tsx";

export function SystemView({ state, lines }: StateProps & { lines: readonly Line[] }) {
  const { costs, progress } = state.search;
  const lead = progress ? `Stage ${progress.stage}, round ${progress.rounds}.` : "The latest negotiation.";
  return (
    <>
      <div class="pair">
        <Section id="agents" title="Agents" lead="As registered with the director.">
          <Table
            items={state.agents}
            empty="No agent has registered yet."
            columns={{
              Agent: nameOfAgent,
              Role: ({ role }) => role,
              State: (agent) => <Presence agent={agent} />,
              "Revision#": ({ revision }) => revision,
              Note: ({ note = "" }) => worded(state, note),
            }}
          />
        </Section>
        <Section id="search" title="Search" lead={lead}>
          {costs.length === 0 ? (
            <p class="empty">No cost has been reported.</p>
          ) : (
            <Hosted draw={() => costChart(costs)} inputs={[costs]} />
          )}
        </Section>
      </div>
      <Messages state={state} lines={lines} />
    </>
  );
}

export function Presence({ agent: { present } }: { agent: AgentHealth }) {
  if (present === undefined) return <span class="muted">unknown</span>;
  return <span class={present ? "presence" : "presence alarm"}>{present ? "connected" : "not connected"}</span>;
}
