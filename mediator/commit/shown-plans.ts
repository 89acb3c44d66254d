// What is committed is what was shown: to a site in its preview, or to the operator for approval.
import { digestOf } from "../../agents/runtime/event-stager.ts";
import type { Agenda, Outcome, Proposal } from "../../protocol/messages/negotiation.ts";
import type { FoundPlan } from "./found-plan.ts";
import type { MarketRecord } from "./record.ts";

/**
 * Keeps the last plan that was shown, so that its commit needs no new search. If another attempt has come between, the
 * search runs again, and counts only if it ends in the same plan. Nothing here is stored.
 */
export class ShownPlans {
  private last: { readonly request: string; readonly plan: FoundPlan } | undefined;
  /** The digest of each site's last preview. */
  private readonly previews = new Map<string, string>();

  keep(agenda: Agenda, record: MarketRecord, plan: FoundPlan): void {
    this.last = { request: requestOf(agenda, record), plan };
    if (agenda.preview && agenda.cause) this.previews.set(agenda.cause.address, previewOf(agenda, plan));
  }

  /** The kept plan, if this agenda asks to go on with it. Either way it is no longer kept. */
  take(agenda: Agenda, record: MarketRecord): FoundPlan | undefined {
    const { last } = this;
    this.last = undefined;
    const goesOn = (agenda.cause ?? agenda.approved) !== undefined && !agenda.preview;
    return goesOn && last?.request === requestOf(agenda, record) ? last.plan : undefined;
  }

  /** The outcome for a plan that may not be committed. */
  objectionTo(plan: FoundPlan, agenda: Agenda): Outcome | undefined {
    const { cause, previewed, approved } = agenda;
    const { proposal } = plan;
    const held = { status: "held", ...proposal } as const;
    if (agenda.preview) return { status: "previewed", ...proposal };
    if (approved !== undefined) return approved === "all" || isAsShown(proposal, approved) ? undefined : held;
    if (needsApproval(proposal) && (previewed?.needsApproval ?? true)) return held;
    if (previewed === undefined || this.previews.get(cause?.address ?? "") === previewOf(agenda, plan))
      return undefined;
    return { status: "failed", code: "outdated", reason: "the market has changed since the preview" };
  }
}

const needsApproval = ({ projects }: Proposal) => projects.some((each) => each.needsApproval);

function requestOf(agenda: Agenda, { revision, attempt, policy }: MarketRecord): string {
  const { cause, settings, now, back, admit, agreed, weights, open, projects, resources, absent } = agenda;
  const sites = [projects, resources, absent, open?.released].map((ids) => ids?.toSorted());
  return digestOf([
    revision,
    attempt,
    agenda.policy ?? policy,
    cause,
    settings,
    now,
    back,
    admit,
    agreed,
    weights,
    sites,
  ]);
}

function previewOf({ cause }: Agenda, { proposal, next }: FoundPlan): string {
  return digestOf([cause, proposal, next.projects.map(({ envelope }) => envelope)]);
}

function isAsShown({ projects }: Proposal, shown: Exclude<Agenda["approved"], "all" | undefined>): boolean {
  return projects.every(({ id, finish, disruption }) => {
    const row = shown.find((each) => each.id === id);
    return finish === (row?.finish ?? null) && disruption === (row?.disruption ?? disruption);
  });
}
