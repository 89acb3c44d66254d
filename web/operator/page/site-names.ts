import type { AgentHealth } from "../../../monitor/live/sections.ts";

export const nameOfAgent = ({ name, id, role }: AgentHealth) => name ?? id ?? role;

export function nameAtAddress(agents: readonly AgentHealth[], address: string): string {
  const agent = agents.find((each) => each.address === address);
  return agent === undefined ? address : nameOfAgent(agent);
}

export function nameOfSite(agents: readonly AgentHealth[], role: "project" | "resource", id: string): string {
  return agents.find((each) => each.role === role && each.id === id)?.name ?? id;
}
