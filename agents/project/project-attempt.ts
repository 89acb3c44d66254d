// A project's agent in one attempt: what it tells the mediator before any bid, and the state that it would commit.

import { quote } from "../../base/text.ts";
import { type Collision, withCollisions } from "../../model/capacity/collisions.ts";
import { addEnvelopes, type Envelope } from "../../model/capacity/envelope.ts";
import { areaWithin } from "../../model/capacity/profile.ts";
import type { Project } from "../../model/plan/project.ts";
import { hasHandOvers } from "../../model/plan/project.ts";
import { type AgreedPriority, delayCostOf } from "../../model/plan/terms.ts";
import { EventError, type ProjectEvent, RepeatedEvent, reportsIn } from "../../model/progress/event.ts";
import { findActivity } from "../../model/progress/progress-event.ts";
import type { ProjectSchedule } from "../../model/schedule/schedule.ts";
import { type Statement, withReasons } from "../../model/schedule/statement.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import type { Introduction, Opening } from "../../protocol/messages/opening.ts";
import type { AwaitedTimes } from "../../protocol/values.ts";
import type { StoredInput } from "../runtime/event-stager.ts";
import { criticalPathEndOf } from "./agreed-plan.ts";
import { committedTimesOf, introduceHandOvers, requireHandOvers } from "./mechanisms/hand-overs.ts";
import { weighMoves } from "./move-weights.ts";
import { Planner } from "./planner.ts";
import { Staffing } from "./pools/staffing.ts";
import type { ProjectDescription, ProjectSiteEvent, ProjectStager, ProjectState } from "./project-state.ts";
import { Replanning } from "./replanning.ts";
import { type StoredTerms, termsAfter } from "./terms-in-force.ts";
import { ProjectUnits } from "./units.ts";

export interface Award {
  readonly granted?: Envelope;
  readonly awaited?: AwaitedTimes;
}

export class ProjectAttempt {
  replanning: Replanning;
  readonly description: ProjectDescription;
  /** Of the remainder, once `introduce` has found one. */
  staffing: Staffing | undefined;
  /** Those that the mediator has found in this attempt. */
  collisions: readonly Collision[] = [];
  /** In a market that settles. */
  statement: Statement | undefined;
  /** The end of the freeze window, if there is one. */
  windowEnd: number | undefined;
  /** Its work on named units. */
  readonly units: ProjectUnits;
  private readonly input: StoredInput<ProjectDescription>;
  private terms: StoredTerms;
  private readonly replan: (terms: StoredTerms) => Replanning;
  private readonly event: ProjectEvent | undefined;
  /** The activity whose start in the current slot is this attempt's cause. */
  private readonly starting: string | undefined;

  /** Throws `Refusal` for an event that fails, and `EventError` for a plan that does not fit its own past. */
  constructor(
    readonly opening: Opening,
    private readonly stager: ProjectStager,
    private readonly committed: ProjectState | undefined,
  ) {
    const { now, cause } = opening;
    const begin = (description: ProjectDescription, staged: ProjectSiteEvent | undefined, isRepeat: boolean) => {
      const { project, hasImplicitDue = false } = description;
      const event = staged?.kind === "confirm" ? undefined : staged;
      if (isRepeat && reportsIn(event).some(({ kind }) => kind === "overrun")) throw new RepeatedEvent();
      // The clock stands at the start of a day, and work may be reported to finish at its end.
      const dayEnd = now + (description.calendar?.slotsPerDay ?? 1);
      if (reportsIn(event).some((report) => report.kind === "finish" && (report.slot ?? now) > dayEnd))
        throw new EventError(`it is slot ${now}, so that finish is still to come; an overrun reports a later one`);
      const later = staged?.kind === "confirm" ? staged.schedule : undefined;
      const schedule = later ?? committed?.schedule;
      const inForce = stager.description;
      // A project that is not accepted has no baseline yet. Without a stored one, it is the due date so far.
      const baseline = schedule?.accepted ? (later?.due ?? committed?.baseline ?? inForce.project.due) : undefined;
      const terms = termsAfter(project, hasImplicitDue, { overrides: committed?.overrides, baseline }, event);
      const plan =
        committed?.description?.project ??
        (committed?.isFromFile || !stager.isCommitted(inForce) ? undefined : inForce.project);
      const before = { schedule, now: committed?.now, plan, samePlan: stager.isCommitted(description) };
      const replan = (stored: StoredTerms) => new Replanning(project, stored, before, now, event);
      const replanning = replan(terms);
      const starting =
        event?.kind === "start" && event.slot === undefined ? findActivity(project, event.activity).id : undefined;
      const started = starting === undefined ? undefined : replanning.earlier.get(starting);
      if (started !== undefined) requireHandOvers(project, started, committed?.place?.handOvers?.needed ?? []);
      return { schedule, description, terms, replan, replanning, starting, event };
    };
    const { result, input } = stager.open(cause, now, begin);
    this.description = result.description;
    this.terms = result.terms;
    this.replan = result.replan;
    this.replanning = result.replanning;
    this.event = result.event;
    this.starting = result.starting;
    this.units = new ProjectUnits(result.description.project, result.schedule, now);
    this.input = input;
  }

  /** Replaces the plan's own figures for the rest of the attempt, and returns the due date. `introduce` must follow. */
  agree({ weight, due }: Omit<AgreedPriority, "id">): number {
    if (this.event?.kind === "terms" || this.event?.kind === "baseline")
      throw this.stager.rejectEvent(
        new EventError("this market has agreed priorities, so only its operator can change a weight or a due date"),
      );
    const agreed = {
      weight,
      due: due ?? this.committed?.agreedBaseline ?? criticalPathEndOf(this.description.project),
    };
    this.terms = { ...this.terms, agreed, agreedBaseline: due === undefined ? agreed.due : undefined };
    this.replanning = this.replan(this.terms);
    return agreed.due;
  }

  /** Replaces the plan's own weight for the rest of the attempt. `introduce` must follow. */
  takeWeight(givenWeight: number): void {
    if (this.event?.kind === "terms" && this.event.weight !== undefined)
      throw this.stager.rejectEvent(new EventError("the operator gives this project its priority, and can change it"));
    this.terms = { ...this.terms, givenWeight };
    this.replanning = this.replan(this.terms);
  }

  /** Whether the mediator should look for collisions in the past. */
  hasLateReport(): boolean {
    const { replanning, opening } = this;
    return (
      replanning.isLate && replanning.fixed.reportedUse().some(({ profile }) => areaWithin(profile, 0, opening.now) > 0)
    );
  }

  /** Makes the planner for the work that is left. `whole` is a planner of the whole plan, which is used if it can be. */
  introduce(whole: Planner): Introduction {
    const { replanning, opening, description } = this;
    const lost = replanning.fixed.conflicts.find(({ activity }) => activity === this.starting);
    // If another site's report is in the way, both are facts, and the collision is recorded.
    if (
      lost !== undefined &&
      !this.collisions.some(({ resource, to }) => resource === lost.resource && to > opening.now)
    )
      throw this.stager.rejectEvent(
        new EventError(`activity ${quote(lost.activity)} finds no room on ${quote(lost.resource)}`),
      );
    const remainder = replanning.remainder();
    const fixed = replanning.fixed.envelope();
    const isWhole = remainder === whole.project && replanning.earlier.size === 0;
    const prepared = (planner: Planner) => {
      planner.learnPrices(opening.resources);
      planner.assume();
      weighMoves(planner, opening.now, description.calendar?.slotsPerDay, this.windowEnd);
      return planner;
    };
    const plannerOf = (project: Project) =>
      prepared(new Planner(project, replanning.earlier, replanning.project, opening.now));
    const planner = isWhole ? prepared(whole) : remainder && plannerOf(remainder);
    this.staffing = planner && new Staffing(planner, replanning.earlier, plannerOf);
    const handOvers = introduceHandOvers(replanning.project, replanning.certainWork(), planner);
    if (planner === undefined)
      return { pinned: [], after: replanning.leaders(), fixed, handOvers, settled: replanning.settlement() };
    const { after, value } = planner.project;
    return {
      pinned: planner.pinnedEnvelope(),
      after: [...after],
      fixed,
      handOvers,
      placed: planner.earlier !== undefined || undefined,
      value,
    };
  }

  /** `rest` is the schedule of the remainder, `granted` what the resources book for that, and `awaited` its hand-overs. */
  stateWith(rest: ProjectSchedule | undefined, { granted = [], awaited = [] }: Award): ProjectState {
    const { replanning } = this;
    const collisions = withCollisions(this.committed?.schedule.collisions ?? [], this.collisions);
    const schedule = {
      ...this.units.written(replanning.scheduleWith(rest)),
      agreed: this.terms.agreed,
      settlement: this.statement && withReasons(this.statement, new SlotFormat(this.description.calendar)),
      collisions: collisions.length > 0 ? collisions : undefined,
    };
    const { finish, withdrawn } = schedule;
    const place = {
      envelope: schedule.accepted ? addEnvelopes(granted, replanning.fixed.envelope()) : [],
      finish,
      delayCost: finish === null ? 0 : delayCostOf(replanning.project, finish),
      after: replanning.leaders(),
      withdrawn,
      ...(hasHandOvers(replanning.project) && { handOvers: committedTimesOf(replanning.whole, schedule, awaited) }),
    };
    return { now: this.opening.now, schedule, ...this.terms, ...this.input, place };
  }
}
