import { quote } from "../../base/text.ts";
import { type Envelope, profileIn } from "../../model/capacity/envelope.ts";
import { EventError } from "../../model/progress/event.ts";
import type { ProjectSchedule } from "../../model/schedule/schedule.ts";
import { MEDIATOR } from "../../protocol/address.ts";
import { agreedTerms, givenWeight } from "../../protocol/messages/agreed.ts";
import { type Decision, prepareProject, prepareSettled } from "../../protocol/messages/commitment.ts";
import { freeze, type Introduction, introduce, makeRoom, ping } from "../../protocol/messages/opening.ts";
import { collide, lateReport, reportedUse } from "../../protocol/messages/reported-work.ts";
import { statement } from "../../protocol/messages/settlement.ts";
import { unitHistory, unitJobs, yourUnits } from "../../protocol/messages/units.ts";
import { Contractor } from "../../protocol/roles/contract-net.ts";
import { Refusal } from "../../protocol/roles/interaction.ts";
import { CommitParticipant, type Storage } from "../runtime/commit-participant.ts";
import { EventStager } from "../runtime/event-stager.ts";
import { join } from "../runtime/membership.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { acceptTerms } from "./acceptance.ts";
import { type Offer, obstacleTo, type ProjectPart } from "./bidder.ts";
import { conflictBidder } from "./mechanisms/conflicts.ts";
import { handOverBidder } from "./mechanisms/hand-overs.ts";
import { repairBidder } from "./mechanisms/repair.ts";
import { Planner } from "./planner.ts";
import type { Staffing } from "./pools/staffing.ts";
import { type Award, ProjectAttempt } from "./project-attempt.ts";
import {
  capacitiesAfter,
  digestedPartOf,
  dueSlotsOf,
  type ProjectDescription,
  type ProjectStager,
  type ProjectState,
} from "./project-state.ts";

/** The agent beside one private plan. A committed schedule goes to its storage, and never onto the bus. */
export async function runProjectAgent(
  runtime: Runtime,
  description: ProjectDescription,
  mechanisms: ReadonlyMap<string, ProjectPart>,
  storage: Storage<ProjectState>,
): Promise<ProjectStager> {
  const { responder, initiator, log } = runtime;
  const contractor = new Contractor<Offer>(responder);
  /** Why it could not take part in the last attempt. */
  let exclusion: string | undefined;
  const participant: CommitParticipant<ProjectState> = new CommitParticipant(
    runtime,
    storage,
    ({ now, schedule: { finish, withdrawn, settlement }, place = { finish, withdrawn, delayCost: 0, after: [] } }) => ({
      now,
      place,
      account: settlement?.account,
    }),
    () => stager.fault ?? exclusion,
  );
  const stager: ProjectStager = new EventStager(description, {
    committed: () => participant.committed,
    needsConfirmation: () => participant.isStale,
    digestedPartOf,
    shownOf: ({ schedule }) => schedule,
  });
  const attempt = contractor.keep<ProjectAttempt>();
  // Made now, so that the first negotiation loses no time on it.
  const whole = new Planner(description.project);

  /** Sets the bidders up for the work that is left, and tells the mediator of it. */
  const present = (current: ProjectAttempt): Introduction => {
    const introduction = current.introduce(whole);
    const { staffing, opening } = current;
    exclusion = undefined;
    if (staffing === undefined) return introduction;
    const part = mechanisms.get(opening.mechanism);
    const planner = part?.takesAllWork ? staffing.bare : staffing.planner;
    const editions = new Map(current.description.editions);
    for (const id of planner.network.sharedIds) {
      const offered = opening.resources.find(({ resource }) => resource === id);
      // The mediator knows why a resource is missing, and excludes the project itself.
      if (offered === undefined) exclusion = `it needs ${quote(id)}, which took no part in the last negotiation`;
      else if (offered.edition !== editions.get(id)) {
        exclusion = `its copy of ${quote(id)} differs from the owner's in calendar, parts or skills`;
        log.error({}, exclusion);
        throw new Refusal(exclusion);
      }
    }
    for (const bidder of [repairBidder, handOverBidder, conflictBidder, part?.bidder])
      bidder?.(contractor, planner, runtime, staffing);
    const obstacle = obstacleTo(part, planner.project);
    if (obstacle !== undefined) log.warn(obstacle, `${opening.mechanism} cannot honour this part of the plan`);
    return { ...introduction, obstacle: obstacle?.what };
  };

  responder.answer(ping, () => ({}));

  responder.answer(introduce, (opening, { conversationId }) => {
    contractor.open(conversationId, opening.base.open);
    participant.accept(opening.base);
    if (participant.isStale && opening.cause === undefined)
      throw new Refusal("its state is stale, until its owner confirms it");
    try {
      const current = attempt.begin(() => new ProjectAttempt(opening, stager, participant.committed));
      if (current.hasLateReport()) initiator.tell(MEDIATOR, lateReport, {}, { conversationId });
      return present(current);
    } catch (error) {
      if (!(error instanceof EventError)) throw error;
      log.error({}, error.message);
      throw new Refusal("its plan has lost work that has begun");
    }
  });

  contractor.onRequest(agreedTerms, (terms) => {
    const current = attempt.get();
    const due = current.agree(terms);
    return { due, introduction: present(current) };
  });

  contractor.onRequest(givenWeight, ({ weight }) => {
    const current = attempt.get();
    current.takeWeight(weight);
    return { ...dueSlotsOf(current.replanning.whole), introduction: present(current) };
  });

  contractor.onRequest(reportedUse, () => ({ use: attempt.get().replanning.fixed.reportedUse() }));

  contractor.onRequest(collide, ({ collisions }) => {
    attempt.get().collisions = collisions;
    return {};
  });

  contractor.onRequest(makeRoom, ({ free }) => {
    const current = attempt.get();
    const { fixed } = current.replanning;
    fixed.releaseContracts();
    if (free !== undefined)
      fixed.fitInto(new Map(fixed.envelope().map(({ resource }) => [resource, profileIn(free, resource)])));
    return present(current);
  });

  contractor.onRequest(freeze, ({ until, free, notBefore }) => {
    const current = attempt.get();
    // A project that a better offer may still displace has nothing to keep.
    if (current.replanning.accepted) {
      current.windowEnd = until;
      if (free !== undefined)
        current.replanning.freeze(until, new Map(free.map(({ resource, profile }) => [resource, profile])), notBefore);
    }
    return present(current);
  });

  contractor.onRequest(unitHistory, ({ resources }) => {
    const { units, replanning } = attempt.get();
    return { resources: resources.map((id) => units.historyOf(id, replanning.certainActivities())) };
  });
  contractor.onRequest(unitJobs, ({ resources, hasAward }, { conversationId }) => {
    const { units, replanning, staffing } = attempt.get();
    const awarded = hasAward ? staffing?.resume(contractor.awarded(conversationId)) : undefined;
    const entries = replanning.certainActivities(awarded?.planner.scheduleOf(awarded.plan).activities);
    return { resources: resources.map((resource) => ({ resource, jobs: units.jobsOf(resource, entries) })) };
  });
  contractor.onRequest(yourUnits, ({ resources }) => {
    attempt.get().units.granted = resources;
    return {};
  });
  contractor.onRequest(statement, (own) => {
    attempt.get().statement = own;
    return {};
  });

  const prepare = (
    { base, preview }: { base: Decision; preview?: boolean },
    conversationId: string,
    award: Award & { readonly capacity?: Envelope },
    restOf: (staffing: Staffing | undefined) => ProjectSchedule | undefined,
  ) => {
    const check = () => {
      contractor.require(conversationId);
      const current = attempt.get();
      const capacities = capacitiesAfter(participant.committed, award.capacity ?? [], current.opening.now);
      const state = { ...current.stateWith(restOf(current.staffing), award), capacities };
      if (preview) return state;
      for (const conflict of current.replanning.fixed.conflicts)
        log.info(conflict, "running work has lost its capacity, and will start again");
      for (const collision of current.collisions)
        log.warn(collision, "its reported work collides with that of another site");
      return state;
    };
    if (preview) stager.previewed = check();
    else participant.prepare(base, () => stager.requireWanted(check()));
    return {};
  };

  responder.answer(prepareProject, (terms, { conversationId }) =>
    prepare(terms, conversationId, terms.accepted ? terms : {}, (staffing) =>
      acceptTerms(staffing, terms, () => contractor.awarded(conversationId), attempt.get().replanning),
    ),
  );

  responder.answer(prepareSettled, (request, { conversationId }) =>
    prepare(request, conversationId, {}, (staffing) => {
      if (staffing !== undefined) throw new Refusal("this project still has work to place");
      return undefined;
    }),
  );

  await join(runtime, { role: "project", id: description.project.id }, participant);
  return stager;
}
