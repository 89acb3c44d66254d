import { runDirector } from "../../agents/director/director.ts";
import { runProjectAgent } from "../../agents/project/project-agent.ts";
import { runResourceAgent } from "../../agents/resource/resource-agent.ts";
import type { Runtime } from "../../agents/runtime.ts";
import { volatileStorage } from "../../agents/two-phase.ts";
import { memoryRecordStore } from "../../bus/record-store.ts";
import { runMediator } from "../../mediator/mediator.ts";
import type { Portfolio } from "../../model/portfolio.ts";
import type { Project } from "../../model/project.ts";
import type { Resource } from "../../model/resource.ts";
import type { ProjectSchedule } from "../../model/schedule.ts";
import { addressOf, DIRECTOR, MEDIATOR } from "../../protocol/address.ts";
import { AUCTIONEERS, MECHANISMS, SUPPLIERS } from "../mechanisms.ts";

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
  onSchedule: (schedule: ProjectSchedule) => void,
): Promise<void> {
  switch (spec.role) {
    case "director":
      return runDirector(runtime);
    case "mediator":
      return runMediator(runtime, AUCTIONEERS, memoryRecordStore());
    case "resource":
      return runResourceAgent(
        runtime,
        spec.resource,
        SUPPLIERS,
        volatileStorage(() => {}),
      );
    case "project":
      return runProjectAgent(runtime, spec.project, MECHANISMS, volatileStorage(onSchedule));
  }
}
