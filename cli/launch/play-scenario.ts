// Plays a scenario's events through real agents. Each event goes to its own agent, and leads to one revision.
import { type EventResult, resultOf } from "../../agents/submission.ts";
import type { Scenario, ScenarioEvent } from "../../formats/scenario.ts";
import { amendedCapacity } from "../../model/amendment.ts";
import type { Portfolio } from "../../model/portfolio.ts";
import { NOTHING } from "../../model/profile.ts";
import type { Project } from "../../model/project.ts";
import type { Resource } from "../../model/resource.ts";
import { addressOf } from "../../protocol/address.ts";
import { requireSuited } from "../outcome.ts";
import { agentsOf, type SiteEvent } from "./agent.ts";
import { LocalMarket, type MarketOptions, type Solution } from "./local-market.ts";

export interface Step {
  readonly at: number;
  /** Undefined for the first plan, and for a revision that an answer date asks for. */
  readonly event?: ScenarioEvent;
  readonly result: EventResult;
  readonly seconds: number;
  /** Of an applied event: the revision, and the portfolio as it then was. */
  readonly solution?: Solution;
  readonly portfolio: Portfolio;
}

export async function playScenario(
  scenario: Scenario,
  options: MarketOptions,
  onStep: (step: Step) => void,
): Promise<void> {
  const { portfolio: whole, events } = scenario;
  requireSuited(whole, options.settings);
  const comesLater = (kind: "arrive" | "add", id: string) =>
    events.some((event) => event.kind === kind && event.subject === id);
  // A resource that comes later has no capacity until then, and a project no agent.
  let portfolio: Portfolio = {
    ...whole,
    resources: whole.resources.map((each) => (comesLater("add", each.id) ? { ...each, capacity: NOTHING } : each)),
    projects: whole.projects.filter(({ id }) => !comesLater("arrive", id)),
  };
  const specs = agentsOf(whole);

  await LocalMarket.run(specs, options, async (market) => {
    let answered = -1;
    let now = 0;
    const step = async (at: number, event?: ScenarioEvent) => {
      const next = event === undefined ? portfolio : portfolioAfter(portfolio, whole, event);
      const address =
        event && addressOf(event.kind === "add" || event.kind === "capacity" ? "resource" : "project", event.subject);
      const own = event && siteEventOf(event, next);
      const known = event?.kind === "arrive" && portfolio.projects.some(({ id }) => id === event.subject);
      if (known) return onStep({ at, event, portfolio, result: { status: "repeated" }, seconds: 0 });
      if (event?.kind === "arrive") await market.start(specs.filter((spec) => spec.address === address));
      const cause = event && address && own ? { address, event: `e${events.indexOf(event)}` } : undefined;
      await market.tell(
        cause?.address ?? "director",
        cause && own ? { stage: cause.event, event: own } : { settle: false },
      );

      const startedAt = performance.now();
      const outcome = await market.negotiate({ now: at, cause });
      const finding = cause
        ? await market.tell(cause.address, { settle: outcome.status === "committed" })
        : { status: "open" as const };
      const result = resultOf(outcome, finding);
      // Without a revision for an arrival or for the clock, the scenario cannot go on.
      const goesOn = cause !== undefined && result.status !== "applied" && result.status !== "failed";
      const solution = goesOn ? undefined : await market.solutionOf(outcome, next);
      if (solution !== undefined) [portfolio, now, answered] = [next, at, at];
      onStep({ at, event, result, solution, portfolio, seconds: (performance.now() - startedAt) / 1000 });
    };
    /** A project that is still waiting gets its answer in a revision of its answer date. */
    const answerUpTo = async (slot: number) => {
      const dates = portfolio.projects.flatMap(({ value, answerBy = 0 }) =>
        value !== undefined && answerBy > answered && answerBy < slot ? answerBy : [],
      );
      for (const date of [...new Set(dates)].sort((a, b) => a - b))
        if (date > now && !options.signal?.aborted) await step(date);
    };

    await market.start(agentsOf(portfolio));
    if (portfolio.projects.length > 0) await step(0);
    for (const event of events) {
      await answerUpTo(event.at);
      if (options.signal?.aborted) return;
      await step(event.at, event);
    }
    await answerUpTo(Infinity);
  });
}

function siteEventOf(event: ScenarioEvent, after: Portfolio): SiteEvent | undefined {
  if (event.kind === "arrive") return undefined;
  if (event.kind === "plan") return { kind: "replace", description: { project: event.plan } };
  const resource = after.resources.find(({ id }) => id === event.subject);
  if (event.kind === "add") return resource && { kind: "replace", description: { resource } };
  const { at: _, subject: __, ...own } = event;
  return own;
}

/** The command's own account of the portfolio, against which it checks each revision. */
function portfolioAfter(portfolio: Portfolio, whole: Portfolio, event: ScenarioEvent): Portfolio {
  const isSubject = ({ id }: { id: string }) => id === event.subject;
  const withProject = (change: (project: Project) => Project) => ({
    ...portfolio,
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
      return withResource((each) => ({
        ...each,
        capacity: amendedCapacity(each, [{ ...event, from: event.from ?? event.at }]),
      }));
    case "plan":
      return withProject(() => event.plan);
    case "terms":
      return withProject((each) => ({ ...each, weight: event.weight ?? each.weight, due: event.due ?? each.due }));
    default:
      return portfolio;
  }
}
