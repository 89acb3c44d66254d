import { profileIn } from "../../model/capacity/envelope.ts";
import { isNeverNegative, subtract } from "../../model/capacity/profile.ts";
import { placeProjects } from "../../model/capacity/usage.ts";
import { checkSchedule } from "../../model/check/check.ts";
import { awaitedTimesKept } from "../../model/check/hand-overs.ts";
import { brokenLinksOf } from "../../model/check/running-work.ts";
import { keyOf } from "../../model/plan/hand-over-time.ts";
import type { ProjectSchedule } from "../../model/schedule/schedule.ts";
import type { ProjectTerms } from "../../protocol/messages/commitment.ts";
import { Refusal } from "../../protocol/roles/interaction.ts";
import type { AwaitedTimes } from "../../protocol/values.ts";
import type { Offer } from "./bidder.ts";
import { withFloatsAndCauses } from "./explain/activity-notes.ts";
import { explain, type WholeProject } from "./explain/explanation.ts";
import type { Planner } from "./planner.ts";
import type { Staffing } from "./pools/staffing.ts";

/** The schedule of the negotiated work, if the mediator's terms are ones that the project can keep. */
export function acceptTerms(
  staffing: Staffing | undefined,
  terms: ProjectTerms,
  awarded: () => Offer,
  whole: WholeProject,
): ProjectSchedule {
  if (staffing === undefined) throw new Refusal("this project has no work to place");
  const { project } = staffing.bare;
  const { id, value } = project;
  if (!terms.accepted) {
    if (value === undefined) throw new Refusal("this project cannot be rejected");
    return { id, accepted: false, reason: terms.reason, finish: null, activities: [] };
  }
  const offer = awarded();
  const { planner, plan } = staffing.resume(offer);
  const covered = planner
    .envelopeOf(plan)
    .every(({ resource, profile }) => isNeverNegative(subtract(profileIn(terms.granted, resource), profile)));
  if (!covered) throw new Refusal("the grant does not cover the awarded bid");
  // A level of effort that is left alone follows fixed work.
  const isEarly = plan.starts.length > 0 && planner.startOf(plan) < terms.notBefore;
  if (planner.violationOf(plan) > 0 || isEarly) throw new Refusal("the awarded bid breaks a hard constraint");
  const schedule = planner.scheduleOf(plan, offer.contracts);
  if (!keepsHandOvers(staffing.bare, schedule, terms.awaited))
    throw new Refusal("the awarded bid does not wait for a hand-over");
  // In a standing market nobody else can check a site's links and local resources.
  const own = { resources: [], projects: [{ ...project, after: [] }] };
  const brokenLinks = placeProjects(own, { projects: [schedule] }).flatMap((placed) => brokenLinksOf(placed, 0));
  const [violation] = checkSchedule(own, { projects: [{ ...schedule, brokenLinks }] });
  if (violation !== undefined) throw new Error(`its own schedule is not feasible: ${violation}`);
  const activities = withFloatsAndCauses(planner, plan, schedule.activities, terms, whole);
  return { ...schedule, activities, ...explain(planner, plan, terms, whole), costs: offer.costs };
}

/** The mediator must state every hand-over that the work awaits. */
function keepsHandOvers(
  { project, handOvers }: Planner,
  schedule: ProjectSchedule,
  awaited: AwaitedTimes = [],
): boolean {
  if (handOvers === undefined) return true;
  const times = new Map(awaited.map((each) => [keyOf(each), each.time]));
  return placeProjects({ resources: [], projects: [project] }, { projects: [schedule] }).every(
    (placed) =>
      awaitedTimesKept(placed, (name) => (times.has(keyOf(name)) ? times.get(keyOf(name)) : "missing")).length === 0,
  );
}
