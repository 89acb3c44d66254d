import { profileIn } from "../../model/envelope.ts";
import { EventError, type ProjectEvent, RepeatedEvent } from "../../model/event.ts";
import type { Project } from "../../model/project.ts";
import type { ProjectSchedule } from "../../model/schedule.ts";
import { quote } from "../../model/text.ts";
import { prepareProject, prepareSettled } from "../../protocol/commitment.ts";
import { Contractor } from "../../protocol/contract-net.ts";
import { Refusal } from "../../protocol/interaction.ts";
import { type Introduction, introduce, makeRoom, type Opening, ping } from "../../protocol/opening.ts";
import { CommitParticipant, type Storage } from "../runtime/commit-participant.ts";
import { EventStager, type Journal } from "../runtime/event-stager.ts";
import { join } from "../runtime/membership.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { acceptTerms } from "./acceptance.ts";
import type { Offer, ProjectPart } from "./bidder.ts";
import { handOverBidder, introduceHandOvers } from "./mechanisms/hand-overs.ts";
import { repairBidder } from "./mechanisms/repair.ts";
import { Planner } from "./planner.ts";
import { type Overrides, Replanning } from "./replanning.ts";

export interface ProjectDescription {
  readonly project: Project;
  /** Those of the shared resources with which the plan was read. */
  readonly editions?: readonly (readonly [string, string])[];
}

/** A project's part of a revision. */
export interface ProjectState {
  /** The slot in which the revision was made. */
  readonly now: number;
  readonly schedule: ProjectSchedule;
  readonly overrides?: Overrides;
  readonly journal: Journal;
  readonly digest: string;
}

type ProjectStager = EventStager<ProjectEvent, ProjectDescription>;

interface Attempt {
  readonly opening: Opening;
  readonly replanning: Replanning;
  readonly state: Omit<ProjectState, "schedule">;
  /** The activity whose start is this attempt's cause. */
  readonly starting?: string;
  /** Of the remainder. */
  planner?: Planner;
}

/** The agent beside one private plan. A committed schedule goes to its storage, and never onto the bus. */
export async function runProjectAgent(
  runtime: Runtime,
  description: ProjectDescription,
  mechanisms: ReadonlyMap<string, ProjectPart>,
  storage: Storage<ProjectState>,
): Promise<ProjectStager> {
  const { responder, log } = runtime;
  const contractor = new Contractor<Offer>(responder);
  const participant = new CommitParticipant(runtime, storage);
  const stager: ProjectStager = new EventStager(description, () => participant.committed);
  const attempt = contractor.keep<Attempt>();
  // Made now, so that the first negotiation loses no time on it.
  const whole = new Planner(description.project);

  const begin = (opening: Opening): Attempt => {
    const { now, cause } = opening;
    const before = { ...participant.committed, samePlan: !stager.isOutdated() };
    const { result, journal } = stager.open(cause, now, (event, isRepeat) => {
      if (isRepeat && event?.kind === "overrun") throw new RepeatedEvent();
      const replanning = new Replanning(stager.description.project, before, now, event);
      return { replanning, starting: event?.kind === "start" ? event.activity : undefined };
    });
    return {
      ...result,
      opening,
      state: { now, journal, overrides: result.replanning.overrides, digest: stager.digest },
    };
  };

  /** Sets the bidders up for the work that is left, and tells the mediator of it. */
  const present = (current: Attempt): Introduction => {
    const { replanning, opening, starting } = current;
    const lost = replanning.fixed.conflicts.find(({ activity }) => activity === starting);
    if (lost !== undefined)
      throw stager.rejectEvent(
        new EventError(`activity ${quote(lost.activity)} finds no room on ${quote(lost.resource)}`),
      );
    const remainder = replanning.remainder();
    const fixed = replanning.fixed.envelope();
    const isWhole = remainder === whole.project && replanning.earlier.size === 0;
    current.planner = isWhole ? whole : remainder && new Planner(remainder, replanning.earlier);
    const { planner } = current;
    const handOvers = introduceHandOvers(stager.description.project, replanning.certainWork(), planner);
    if (planner === undefined) return { pinned: [], after: [], fixed, handOvers, settled: replanning.settlement() };

    const editions = new Map(stager.description.editions);
    const stale = opening.resources.find(
      ({ resource, edition }) => planner.network.sharedIds.includes(resource) && edition !== editions.get(resource),
    );
    if (stale !== undefined) {
      const reason = `its copy of ${quote(stale.resource)} differs from the owner's in calendar, parts or skills`;
      log.error({}, reason);
      throw new Refusal(reason);
    }
    planner.learnPrices(opening.resources);
    planner.assume();
    const part = mechanisms.get(opening.mechanism);
    for (const bidder of [repairBidder, handOverBidder, part?.bidder]) bidder?.(contractor, planner, runtime);
    const obstacle = part?.obstacleIn?.(planner.project);
    if (obstacle !== undefined) log.warn(obstacle, `${opening.mechanism} cannot honour this part of the plan`);
    const { after, value } = planner.project;
    const placed = planner.earlier !== undefined || undefined;
    return {
      pinned: planner.pinnedEnvelope(),
      after: [...after],
      fixed,
      handOvers,
      placed,
      obstacle: obstacle?.what,
      value,
    };
  };

  responder.answer(ping, () => ({}));

  responder.answer(introduce, (opening, { conversationId }) => {
    contractor.open(conversationId, opening.base.open);
    participant.applyDecision(opening.base);
    try {
      return present(attempt.begin(() => begin(opening)));
    } catch (error) {
      if (!(error instanceof EventError)) throw error;
      log.error({}, error.message);
      throw new Refusal("its plan has lost work that has begun");
    }
  });

  contractor.onRequest(makeRoom, ({ free }) => {
    const current = attempt.get();
    const { fixed } = current.replanning;
    fixed.releaseContracts();
    if (free !== undefined)
      fixed.fitInto(new Map(fixed.envelope().map(({ resource }) => [resource, profileIn(free, resource)])));
    return present(current);
  });

  const stateWith = (conversationId: string, restOf: (planner: Planner | undefined) => ProjectSchedule | undefined) => {
    contractor.require(conversationId);
    const { replanning, state, planner } = attempt.get();
    const schedule = replanning.scheduleWith(restOf(planner));
    for (const conflict of replanning.fixed.conflicts)
      log.info(conflict, "running work has lost its capacity, and will start again");
    return { ...state, schedule };
  };

  responder.answer(prepareProject, (terms, { conversationId }) => {
    participant.prepare(terms.base, () =>
      stateWith(conversationId, (planner) => acceptTerms(planner, terms, () => contractor.awarded(conversationId))),
    );
    return {};
  });

  responder.answer(prepareSettled, ({ base }, { conversationId }) => {
    participant.prepare(base, () =>
      stateWith(conversationId, (planner) => {
        if (planner !== undefined) throw new Refusal("this project still has work to place");
        return undefined;
      }),
    );
    return {};
  });

  await join(runtime, { role: "project", id: description.project.id }, participant);
  return stager;
}
