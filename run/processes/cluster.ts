import type { Transport } from "../../bus/transport.ts";
import type { AgentSpec, ControlAnswer, ControlMessage, OnSchedule } from "../agent.ts";

/** The agents of one run, and the bus between them. */
export interface Cluster {
  /** Rejects when an agent or the broker fails. It never resolves. */
  readonly failed: Promise<never>;
  /** Brings the bus up, and gives the monitor's connection to it. */
  open(): Promise<Transport>;
  /** Resolves once the agent has registered. A project's schedule comes from the agent itself, not over the bus. */
  start(spec: AgentSpec, onSchedule: OnSchedule): Promise<void>;
  /** Sends a control message to a started agent, also outside the bus. */
  tell(address: string, control: ControlMessage): Promise<ControlAnswer>;
  /** Resolves when nothing of the cluster is left running. */
  close(): Promise<void>;
}
