// A portfolio and what happens to it.

import { dirname, isAbsolute, join } from "node:path";
import * as z from "zod";
import { quote } from "../../base/text.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Project } from "../../model/plan/project.ts";
import type { CapacityEvent, ProjectEvent } from "../../model/progress/event.ts";
import { activitiesCalled } from "../../model/progress/progress-event.ts";
import { fail } from "../import/draft.ts";
import type { ReadOptions } from "../import/read-options.ts";
import { readPlanBeside, readPortfolio } from "../import/read-portfolio.ts";
import { fields, id, list, oneOrMore, version } from "../native/schema.ts";
import { DataDocument } from "../text/document.ts";
import { readTextFile } from "../text/text-file.ts";
import { faultOfEvent, siteEvents, timeFieldsIn } from "./event-schema.ts";

/** `subject` is the id of the project, or of the resource. */
export type ScenarioEvent = { readonly at: number; readonly subject: string } & (
  | ProjectEvent
  | CapacityEvent
  | { readonly kind: "arrive" }
  | { readonly kind: "add" }
  | { readonly kind: "plan"; readonly plan: Project }
);

export interface Scenario {
  /** With the projects that arrive later, and the resources that are added later. */
  readonly portfolio: Portfolio;
  /** In order of time. */
  readonly events: readonly ScenarioEvent[];
  /** The files that it was read from. */
  readonly files: readonly string[];
}

const KINDS = "expected arrive, withdraw, plan, terms, baseline, start, finish, overrun, add or capacity";

const scenarioOf = <Event extends z.ZodType>(event: Event) =>
  fields({ version, portfolio: oneOrMore(z.string()), events: list(event).nullish() });

function eventSchemaIn(calendar: Portfolio["calendar"]) {
  const times = timeFieldsIn(calendar);
  const ofProject = { at: times.start, project: id };
  const ofResource = { at: times.start, resource: id };
  const ofScenario = [
    fields({ ...ofProject, kind: z.literal("arrive") }),
    fields({ ...ofProject, kind: z.literal("plan"), file: z.string() }),
    fields({ ...ofResource, kind: z.literal("add") }),
  ] as const;
  return z.discriminatedUnion("kind", [...siteEvents(ofProject, ofResource, times), ...ofScenario], KINDS);
}

export function readScenario(path: string, options: ReadOptions = {}): Scenario {
  const document = new DataDocument(readTextFile(path));
  const beside = (file: string) => (isAbsolute(file) ? file : join(dirname(path), file));
  // The events' dates need the portfolio's calendar.
  const files = document.parse(scenarioOf(z.unknown())).portfolio.map(beside);
  const portfolio = readPortfolio(files, options);
  const written = document.parse(scenarioOf(eventSchemaIn(portfolio.calendar)));
  const listed = (written.events ?? [])
    .map((event, index) => ({ event, at: document.placeOf(["events", index]) }))
    .sort((a, b) => a.event.at - b.event.at);

  const plans = new Map(portfolio.projects.map((project) => [project.id, [project]]));
  const events = listed.map(({ event, at }, index): ScenarioEvent => {
    const [role, subject] = "resource" in event ? ["resource", event.resource] : ["project", event.project];
    if (!(role === "resource" ? portfolio.resources : portfolio.projects).some(({ id }) => id === subject))
      fail(at, `the portfolio has no ${role === "resource" ? "shared " : ""}${role} ${quote(subject)}`);
    const first = listed.findIndex(({ event: other }) =>
      other.kind === "arrive"
        ? role === "project" && other.project === subject
        : other.kind === "add" && role === "resource" && other.resource === subject,
    );
    if (first > index)
      fail(at, `the ${role} ${quote(subject)} is not there yet; it comes at line ${listed[first]?.at.line}`);
    const fault = faultOfEvent(event);
    if (fault !== undefined) fail(at, fault);
    if ("activity" in event && !plans.get(subject)?.some((plan) => activitiesCalled(plan, event.activity).length > 0))
      fail(at, `project ${quote(subject)} has no activity ${quote(event.activity)}`);
    if ("resource" in event) {
      const { resource: _, ...rest } = event;
      return { ...rest, subject };
    }
    if (event.kind === "plan") {
      const plan = readPlanBeside(beside(event.file), subject, portfolio, options);
      plans.get(subject)?.push(plan);
      files.push(beside(event.file));
      return { at: event.at, kind: "plan", subject, plan };
    }
    const { project: _, ...rest } = event;
    return { ...rest, subject };
  });
  return { portfolio, events, files: [path, ...files] };
}
