import { runDirector } from "../agents/director/director.ts";
import { runProjectAgent } from "../agents/project/project-agent.ts";
import { digestedPartOf, type ProjectDescription } from "../agents/project/project-state.ts";
import { type ResourceDescription, runResourceAgent } from "../agents/resource/resource-agent.ts";
import { type UnitState, unitStateIn } from "../agents/resource/units/unit-state.ts";
import { volatileStorage } from "../agents/runtime/commit-participant.ts";
import { digestOf, type EventStatus } from "../agents/runtime/event-stager.ts";
import type { Runtime } from "../agents/runtime/runtime.ts";
import { memoryRecordStore } from "../bus/record-store.ts";
import { runMediator } from "../mediator/mediator.ts";
import { hasUnits } from "../model/plan/moves.ts";
import type { Portfolio } from "../model/plan/portfolio.ts";
import type { Project } from "../model/plan/project.ts";
import type { Resource } from "../model/plan/resource.ts";
import type { CapacityEvent, ProjectEvent, Replacement } from "../model/progress/event.ts";
import { withBaselineDues } from "../model/schedule/baseline.ts";
import type { ProjectSchedule, Schedule } from "../model/schedule/schedule.ts";
import type { Calendar } from "../model/time/calendar/calendar.ts";
import { addressOf, DIRECTOR, MEDIATOR } from "../protocol/address.ts";
import { AUCTIONEERS, MECHANISMS, SUPPLIERS } from "./mechanisms.ts";

/** All the data that one agent is given. */
export type AgentSpec = { readonly address: string } & (
  | { readonly role: "director" | "mediator" }
  | { readonly role: "resource"; readonly resource: Resource; readonly units?: UnitState }
  | {
      readonly role: "project";
      readonly project: Project;
      readonly calendar?: Calendar;
      readonly earlier?: { readonly schedule: ProjectSchedule; readonly now: number };
    }
);

export type SiteEvent = ProjectEvent | CapacityEvent | Replacement<ProjectDescription | ResourceDescription>;

/** Sent from the command to one of its agents over the private pipe, never over the bus. */
export type ControlMessage =
  { readonly stage: string; readonly event: SiteEvent } | { readonly settle: boolean } | { readonly explain: true };
export type ControlAnswer = EventStatus & { readonly conflictNotes?: readonly string[] };
export type ControlHandler = (control: ControlMessage) => ControlAnswer;

export type OnSchedule = (schedule: ProjectSchedule, revision: number) => void;

/** The director comes first, as the others register with it. */
export function agentsOf(portfolio: Portfolio, earlier?: Schedule): [AgentSpec, ...AgentSpec[]] {
  const { resources, projects, calendar } = withBaselineDues(portfolio, earlier);
  return [
    { role: "director", address: DIRECTOR },
    { role: "mediator", address: MEDIATOR },
    ...resources.map((resource): AgentSpec => {
      const units = earlier && hasUnits(resource) ? unitStateIn(earlier.projects, resource.id) : undefined;
      return { role: "resource", address: addressOf("resource", resource.id), resource, units };
    }),
    ...projects.map((project): AgentSpec => {
      // A project that was turned down is heard again, since its file may have changed.
      const schedule = earlier?.projects.find(
        ({ id, accepted, withdrawn }) => id === project.id && (accepted || withdrawn),
      );
      const own = schedule && { schedule, now: earlier?.now ?? 0 };
      return { role: "project", address: addressOf("project", project.id), project, calendar, earlier: own };
    }),
  ];
}

/** Resolves once the agent is listening and registered. */
export async function startAgent(spec: AgentSpec, runtime: Runtime, onSchedule: OnSchedule): Promise<ControlHandler> {
  const stager = await run(spec, runtime, onSchedule);
  return (control) => {
    if ("explain" in control) return { status: "open", conflictNotes: runtime.conflictNotes };
    if ("settle" in control) return stager?.settle(control.settle) ?? { status: "open" };
    // The command hands each agent only events of its own kind.
    stager?.stage(control.stage, control.event as never);
    return { status: "open" };
  };
}

async function run(spec: AgentSpec, runtime: Runtime, onSchedule: OnSchedule) {
  if (spec.role === "resource") {
    const { resource, units } = spec;
    const initial = units && { units, ledger: [], amendments: [], journal: [], digest: digestOf({ resource }) };
    return runResourceAgent(
      runtime,
      { resource },
      SUPPLIERS,
      volatileStorage(() => {}, initial),
    );
  }
  if (spec.role === "project") {
    const description = { project: spec.project, calendar: spec.calendar };
    const initial = spec.earlier && {
      ...spec.earlier,
      isFromFile: true,
      journal: [],
      digest: digestOf(digestedPartOf(description)),
    };
    return runProjectAgent(
      runtime,
      description,
      MECHANISMS,
      volatileStorage(({ schedule }, revision) => onSchedule(schedule, revision), initial),
    );
  }
  await (spec.role === "director" ? runDirector(runtime) : runMediator(runtime, AUCTIONEERS, memoryRecordStore()));
  return undefined;
}
