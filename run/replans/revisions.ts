// One revision after another in a local market. Each event goes to its own agent, and leads to one revision.
import { type EventResult, resultOf } from "../../agents/runtime/event-submission.ts";
import type { ScenarioEvent } from "../../formats/scenario/reader.ts";
import { amendedResource } from "../../model/capacity/amendment.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Resource } from "../../model/plan/resource.ts";
import { addressOf } from "../../protocol/address.ts";
import type { Settings } from "../../protocol/messages/negotiation.ts";
import { agentsOf, type SiteEvent } from "../agent.ts";
import type { LocalMarket, Solution } from "../local-market.ts";

export interface Step {
  readonly at: number;
  /** Undefined for the first plan, and for a revision that an answer date or the operator asks for. */
  readonly event?: ScenarioEvent;
  readonly result: EventResult;
  readonly seconds: number;
  /** Of an applied event: the revision, and the portfolio as it then was. */
  readonly solution?: Solution;
  readonly portfolio: Portfolio;
}

export class Revisions {
  /** The slot of the last revision; -1 before the first. */
  now = -1;
  private events = 0;

  /** `whole` also has the projects that arrive later, and the resources that are added later. */
  constructor(
    private readonly market: LocalMarket,
    public portfolio: Portfolio,
    private readonly whole = portfolio,
  ) {}

  /** An event that is refused gives a step without a solution. Any other failure throws. */
  async step(at: number, event?: ScenarioEvent, settings?: Settings): Promise<Step> {
    const { market, whole, portfolio } = this;
    const next = event === undefined ? portfolio : portfolioAfter(portfolio, event, whole);
    const address =
      event && addressOf(event.kind === "add" || event.kind === "capacity" ? "resource" : "project", event.subject);
    const own = event && siteEventOf(event, next);
    if (event?.kind === "arrive") {
      if (portfolio.projects.some(({ id }) => id === event.subject))
        return { at, event, portfolio, result: { status: "repeated" }, seconds: 0 };
      await market.start(agentsOf(whole).filter((spec) => spec.address === address));
    }
    const cause = address && own ? { address, event: `e${this.events++}` } : undefined;
    await (cause && own ? market.tell(cause.address, { stage: cause.event, event: own }) : market.started());

    const startedAt = performance.now();
    const outcome = await market.negotiate({ now: at, cause, settings });
    const eventStatus = cause
      ? await market.tell(cause.address, { settle: outcome.status === "committed" })
      : { status: "open" as const };
    const result = resultOf(outcome, eventStatus);
    const isRefused = cause !== undefined && result.status !== "applied" && result.status !== "failed";
    const solution = isRefused ? undefined : await market.solutionOf(outcome, next);
    if (solution !== undefined) [this.portfolio, this.now] = [next, at];
    return { at, event, result, solution, portfolio: this.portfolio, seconds: (performance.now() - startedAt) / 1000 };
  }
}

function siteEventOf(event: ScenarioEvent, after: Portfolio): SiteEvent | undefined {
  if (event.kind === "arrive") return undefined;
  if (event.kind === "plan") return { kind: "replace", description: { project: event.plan, calendar: after.calendar } };
  const resource = after.resources.find(({ id }) => id === event.subject);
  if (event.kind === "add") return resource && { kind: "replace", description: { resource } };
  const { at: _, subject: __, ...own } = event;
  return own;
}

/** The portfolio after an event, as the command computes it. Each revision is checked against it. */
export function portfolioAfter(portfolio: Portfolio, event: ScenarioEvent, whole = portfolio): Portfolio {
  const isSubject = ({ id }: { id: string }) => id === event.subject;
  const withProject = (change: (project: Project) => Project) => ({
    ...portfolio,
    defaultDue: portfolio.defaultDue?.filter(
      (id) => id !== event.subject || (event.kind === "terms" && event.due === undefined),
    ),
    projects: portfolio.projects.map((each) => (isSubject(each) ? change(each) : each)),
  });
  const withResource = (change: (resource: Resource) => Resource) => ({
    ...portfolio,
    resources: portfolio.resources.map((each) => (isSubject(each) ? change(each) : each)),
  });
  switch (event.kind) {
    case "arrive":
      return {
        ...portfolio,
        projects: whole.projects.flatMap(
          (each) => portfolio.projects.find(({ id }) => id === each.id) ?? (isSubject(each) ? each : []),
        ),
      };
    case "add":
      return withResource((each) => whole.resources.find(isSubject) ?? each);
    case "capacity":
      return withResource((each) => amendedResource(each, [{ ...event, from: event.from ?? event.at }]));
    case "plan":
      return withProject(() => event.plan);
    case "terms":
      return withProject((each) => ({ ...each, weight: event.weight ?? each.weight, due: event.due ?? each.due }));
    default:
      return portfolio;
  }
}
