// The market's state in the text format of Prometheus.
import { DAY_MINUTES } from "../../model/time/calendar/dates.ts";
import type { LiveState } from "./live-state.ts";
import type { AgentHealth, Plan } from "./sections.ts";

export const METRICS_TYPE = "text/plain; version=0.0.4";

type Value = number | boolean | null | undefined;
/** A sample without a value is left out. */
type Sample = readonly [value: Value, labels?: Readonly<Record<string, string>>];

export function formatMetrics({ sections, counts, format: { timeline } }: LiveState): string {
  const { market, agents, outcomes, plan } = sections;
  const standing = market === null || market.revision === plan?.revision ? plan : undefined;
  const commit = standing && outcomes.findLast(({ revision }) => revision === standing.revision);
  const agentMetric = (name: string, help: string, pick: (agent: AgentHealth) => Value) => {
    const samples = agents.map((agent): Sample => [pick(agent), { agent: agent.address, role: agent.role }]);
    return metric(name, help, samples);
  };
  const projectMetric = (name: string, help: string, pick: (place: Plan["projects"][number]) => Value) => {
    const samples = (standing?.projects ?? []).map((place): Sample => [pick(place), { project: place.id }]);
    return metric(name, help, samples);
  };
  const dayInSeconds = (slot: number) => timeline && timeline.dayOf(slot) * DAY_MINUTES * 60;
  return [
    metric("revision", "The revision that stands.", [[market?.revision]]),
    metric("revision_timestamp_seconds", "When it was committed.", [[commit && commit.time / 1000]]),
    metric("current_slot", "The market's clock.", [[market?.now]]),
    metric("current_day_timestamp_seconds", "The clock's date, as midnight in UTC.", [
      [market && dayInSeconds(market.now)],
    ]),
    metric("negotiating", "1 while a negotiation is under way.", [[market?.negotiating]]),
    agentMetric("agent_up", "1 if the agent is present.", ({ present = false }) => present),
    agentMetric(
      "agent_fault",
      "1 if the agent reports a problem that somebody must fix.",
      ({ hasFault = false }) => hasFault,
    ),
    agentMetric("agent_revision", "The latest revision that the agent holds.", ({ revision }) => revision),
    projectMetric("project_finish_slot", "The project's finish in the standing revision.", ({ finish }) => finish),
    projectMetric("project_finish_day_timestamp_seconds", "Its last day, as midnight in UTC.", ({ finish }) =>
      finish === null ? undefined : dayInSeconds(Math.max(0, finish - 1)),
    ),
    projectMetric("project_delay_cost", "The cost of its delay.", ({ delayCost }) => delayCost),
    projectMetric(
      "project_left_out",
      "1 if it took no part in the standing revision.",
      ({ leftOut }) => leftOut !== undefined,
    ),
    metric(
      "negotiations_total",
      "Negotiations that have ended, by their outcome.",
      [...counts.negotiations].map(([outcome, count]) => [count, { outcome }]),
    ),
    metric("messages_total", "Messages that the monitor has logged.", [[counts.messages]]),
    metric("dropped_messages_total", "Those among them that no agent accepts.", [[counts.dropped]]),
  ].join("");
}

function metric(shortName: string, help: string, samples: readonly Sample[]): string {
  const name = `entente_${shortName}`;
  const lines = samples.flatMap(([value, labels = {}]) => {
    if (value === undefined || value === null) return [];
    const pairs = Object.entries(labels).map(([label, text]) => `${label}="${escaped(text)}"`);
    return `${name}${pairs.length > 0 ? `{${pairs.join(",")}}` : ""} ${Number(value)}\n`;
  });
  const type = name.endsWith("_total") ? "counter" : "gauge";
  return lines.length === 0 ? "" : `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${lines.join("")}`;
}

const escaped = (text: string) => text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n");
