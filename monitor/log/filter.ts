import type { Line } from "./line.ts";

/** A line passes if it matches some value of each list that is not empty. */
export interface Filter {
  /** Addresses, or roles. */
  readonly agents: readonly string[];
  readonly performatives: readonly string[];
  /** A negotiation's conversation takes in those of its attempts. */
  readonly conversations: readonly string[];
}

export function passes(line: Line, { agents, performatives, conversations }: Filter): boolean {
  const some = (values: readonly string[], test: (value: string) => boolean) =>
    values.length === 0 || values.some(test);
  const isAgent = (address: string, agent: string) =>
    address === agent || (/^(project|resource)$/.test(agent) && address.startsWith(`${agent}-`));
  return (
    some(agents, (agent) => isAgent(line.sender, agent) || isAgent(line.receiver, agent)) &&
    some(performatives, (performative) => line.performative === performative) &&
    some(conversations, (id) => line.conversationId === id || line.conversationId.startsWith(`${id}.`))
  );
}
