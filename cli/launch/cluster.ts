import type { Transport } from "../../bus/transport.ts";
import type { ProjectSchedule } from "../../model/schedule.ts";
import type { AgentSpec } from "./agent.ts";

/** The agents of one run, and the bus between them. */
export interface Cluster {
  /** Rejects when an agent or the broker fails. It never resolves. */
  readonly failed: Promise<never>;
  /** Brings the bus up, and gives the monitor's connection to it. */
  open(): Promise<Transport>;
  /** Settles once the agent has registered. A project's schedule comes from the agent itself, not over the bus. */
  start(spec: AgentSpec, onSchedule: (schedule: ProjectSchedule) => void): Promise<void>;
  /** Settles when nothing of the cluster is left running. */
  close(): Promise<void>;
}
