import { destination, pino } from "pino";
import { runDirector } from "../../agents/director/director.ts";
import { runProjectAgent } from "../../agents/project/project-agent.ts";
import { runResourceAgent } from "../../agents/resource/resource-agent.ts";
import type { Runtime } from "../../agents/runtime.ts";
import { runMediator } from "../../mediator/mediator.ts";
import type { Portfolio } from "../../model/portfolio.ts";
import type { Project } from "../../model/project.ts";
import type { Resource } from "../../model/resource.ts";
import type { ProjectSchedule } from "../../model/schedule.ts";
import { addressOf, DIRECTOR, MEDIATOR } from "../../protocol/address.ts";
import type { Clock, Log } from "../../protocol/channel.ts";
import { MECHANISMS } from "../mechanisms.ts";

/** All the data that one agent is given. */
export type AgentSpec = { readonly address: string } & (
  | { readonly role: "director" | "mediator" }
  | { readonly role: "resource"; readonly resource: Resource }
  | { readonly role: "project"; readonly project: Project }
);

/** The director comes first, as the others register with it. */
export function agentsOf({ resources, projects }: Portfolio): [AgentSpec, ...AgentSpec[]] {
  return [
    { role: "director", address: DIRECTOR },
    { role: "mediator", address: MEDIATOR },
    ...resources.map(
      (resource) => ({ role: "resource", address: addressOf("resource", resource.id), resource }) as const,
    ),
    ...projects.map((project) => ({ role: "project", address: addressOf("project", project.id), project }) as const),
  ];
}

/** Settles once the agent is listening and registered. */
export function startAgent(
  spec: AgentSpec,
  runtime: Runtime,
  onSchedule: (schedule: ProjectSchedule) => void | Promise<void>,
): Promise<void> {
  const mechanisms = [...MECHANISMS];
  switch (spec.role) {
    case "director":
      return runDirector(runtime);
    case "mediator":
      return runMediator(runtime, new Map(mechanisms.map(([name, { auctioneer }]) => [name, auctioneer])));
    case "resource":
      return runResourceAgent(runtime, spec.resource, (ledger) =>
        runtime.log.info({ projects: ledger.map(({ project }) => project) }, "committed bookings"),
      );
    case "project": {
      const bidders = mechanisms.map(([, { bidder }]) => bidder);
      return runProjectAgent(runtime, spec.project, bidders, onSchedule);
    }
  }
}

export const systemClock: Clock = {
  now: () => performance.timeOrigin + performance.now(),
  after: (delayMs, action) => {
    const timer = setTimeout(action, delayMs);
    return () => clearTimeout(timer);
  },
};

/** An agent's own log, on standard error. */
export function logOf(agent: string): Log {
  const level = process.env.ENTENTE_LOG_LEVEL?.toLowerCase() ?? "";
  const known = ["info", "warn", "error", "silent"].includes(level);
  return pino({ level: known ? level : "warn", base: { agent } }, destination({ dest: 2, sync: true }));
}
