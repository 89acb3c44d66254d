// The controls of the operator's page that lead to a revision.
import { randomUUID } from "node:crypto";
import { SystemError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import type { ControlAnswer, ControlRequests } from "../../monitor/live/controls.ts";
import type { LiveState } from "../../monitor/live/live-state.ts";
import { purposeOf } from "../../monitor/live/result-recorder.ts";
import type { Sections } from "../../monitor/live/sections.ts";
import { addressOf, MONITOR } from "../../protocol/address.ts";
import { amend } from "../../protocol/messages/amendment.ts";
import { type Outcome, type Settings, shownOf } from "../../protocol/messages/negotiation.ts";
import { settingsOfRequest } from "../../run/live-page-options.ts";
import { describeResult, requireCommitted } from "../../run/outcome.ts";
import { rosterIn } from "../setup/roster.ts";
import type { Intent, MarketOperator, OperatorRequest } from "./market-operator.ts";

/** An event waits for any negotiation before it, and then has its own. */
const LONGEST_EVENT_MS = 3_600_000;
const HELD = { held: "This delays a project by more than the policy allows, and waits for your approval." };
const HELD_AGAIN = {
  held: "The market has changed, and this change now has other effects. It waits for your approval again.",
};

export class PlanControls {
  /** The operator's own request that waits for approval. A restart forgets it, and nothing has then changed. */
  private ownHeld: OperatorRequest | undefined;
  private stopper = new AbortController();

  constructor(
    private readonly operator: MarketOperator,
    private readonly liveState: LiveState,
  ) {}

  negotiate(control: ControlRequests["negotiate"]): Promise<ControlAnswer> {
    const isAgreed = Boolean(rosterIn(this.operator.folder).agreed?.length);
    const settings = settingsOfRequest(control, this.liveState.sections.plan?.settings, isAgreed);
    this.liveState.set({ canStop: true });
    return this.open({ settings, now: control.now }).finally(() => this.liveState.set({ canStop: false }));
  }

  stop(): string {
    this.stopper.abort();
    this.stopper = new AbortController();
    return "The search ends with the best plan that it has.";
  }

  async open(intent: Intent): Promise<ControlAnswer> {
    if ("repeated" in intent) return `${intent.repeated}. Nothing changes.`;
    const outcome = await this.operator.negotiate(intent, { signal: this.stopper.signal });
    if (outcome.status !== "held") return describeCommit(outcome, intent.settings);
    this.holdOwn(intent, { address: MONITOR, now: outcome.now, projects: outcome.projects, ...purposeOf(intent) });
    return intent.approved ? HELD_AGAIN : HELD;
  }

  async decide({ address, approved, finishes }: ControlRequests["approve"]): Promise<ControlAnswer> {
    const { operator, ownHeld } = this;
    const change = address === MONITOR ? this.liveState.sections.ownHeld : await this.operator.heldChangeOf(address);
    if (!change) throw new Error("this change does not wait any longer");
    if (finishes !== undefined && String(finishes) !== String(change.projects.map(({ finish }) => finish)))
      throw new Error("another change has taken the place of this one; look at its delays, and decide again");
    if (address === MONITOR && ownHeld !== undefined) {
      const answer = approved ? await this.open({ ...ownHeld, approved: shownOf(change) }) : "The change is declined.";
      if (typeof answer === "string") this.holdOwn(undefined, null);
      return answer;
    }
    const outcome = await operator.decide(change, approved);
    if (!approved) return "The change is declined.";
    return outcome.status === "held" ? HELD_AGAIN : describeCommit(outcome, undefined);
  }

  /** The resource's agent answers only after any approval, so the director is asked whether it waits for one. */
  async changeCapacity({ resource, ...change }: ControlRequests["capacity"]): Promise<ControlAnswer> {
    const { runtime } = this.operator;
    const address = addressOf("resource", resource);
    if (!this.liveState.sections.agents.some((each) => each.address === address && each.present))
      throw new Error(`no agent of the resource ${quote(resource)} is present`);
    if (await this.operator.heldChangeOf(address))
      throw new Error("a change of this resource waits for approval; decide that first");
    const conversationId = `amend-${randomUUID()}`;
    const isHeld = new SystemError(HELD.held);
    const stopWatching = runtime.everyHeartbeat(async () => {
      const held = await this.operator.heldChangeOf(address).catch(() => undefined);
      if (held) runtime.initiator.abandon(conversationId, isHeld);
    });
    return runtime.initiator
      .ask(address, amend, change, { conversationId, timeoutMs: LONGEST_EVENT_MS })
      .then(
        (result): ControlAnswer => describeResult(result, "the change"),
        (error: unknown) => (error === isHeld ? HELD : Promise.reject(error)),
      )
      .finally(stopWatching);
  }

  private holdOwn(request: OperatorRequest | undefined, change: Sections["ownHeld"]): void {
    this.ownHeld = request;
    this.liveState.set({ ownHeld: change });
  }
}

function describeCommit(outcome: Outcome, settings: Settings | undefined): string {
  const { revision, notes = [] } = requireCommitted(outcome, settings);
  return [`Revision ${revision} is committed.`, ...notes.map((note) => `Note: ${note}.`)].join(" ");
}
