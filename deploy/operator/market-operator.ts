import { randomUUID } from "node:crypto";
import { dirname, resolve } from "node:path";
import type { Runtime } from "../../agents/runtime/runtime.ts";
import { InputError, SystemError } from "../../base/errors.ts";
import { printable, quote } from "../../base/text.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import type { HeldChange } from "../../monitor/live/sections.ts";
import { askDirector, type ProgressWatch, requestNegotiation, requestStatus } from "../../monitor/operator.ts";
import { addressOf, addressOfIdentity } from "../../protocol/address.ts";
import type { Status } from "../../protocol/messages/directory.ts";
import { type Agenda, approve, type Outcome, shownOf } from "../../protocol/messages/negotiation.ts";
import { type Policy, setPolicy } from "../../protocol/messages/policy.ts";
import { calendarIn } from "../folder/calendar-file.ts";
import { agendaOf, rosterIn } from "../setup/roster.ts";
import { readPolicyFile, writePolicyFile } from "./policy-file.ts";

export type OperatorRequest = Pick<Agenda, "settings" | "now" | "admit" | "back" | "force" | "preview" | "approved">;
/** The request to make, or why none is needed. */
export type Intent = OperatorRequest | { readonly repeated: string };

/** What the operator does in a standing market, by a command or on the page. */
export class MarketOperator {
  readonly format: SlotFormat;
  readonly marketFolder: string;

  /** `folder` is the monitor's. A missing agent is waited for for `waitMs`. */
  constructor(
    readonly runtime: Runtime,
    readonly folder: string,
    private readonly waitMs: number,
  ) {
    this.format = new SlotFormat(calendarIn(folder));
    this.marketFolder = dirname(resolve(folder));
  }

  status(): Promise<Status> {
    return requestStatus(this.runtime, this.runtime.timing.timeoutMs, `status-${randomUUID()}`);
  }

  /** Opens a negotiation among the sites of the roster, and waits for its end. */
  negotiate(request: OperatorRequest, watch: ProgressWatch = {}, prefix = "negotiation-"): Promise<Outcome> {
    const agenda = { ...request, ...agendaOf(rosterIn(this.folder), this.waitMs) };
    return requestNegotiation(this.runtime, agenda, `${prefix}${randomUUID()}`, watch);
  }

  async moveClock(slot: number, { back, force }: Pick<Agenda, "back" | "force">): Promise<Intent> {
    const { format } = this;
    const { now } = await this.status();
    if (now !== undefined && slot < now && !back)
      throw this.refusal(`${format.at(slot)} is past; it is ${format.at(now)}. --back goes back`);
    return slot === now ? { repeated: `It is ${format.at(now)} already` } : { now: slot, back, force };
  }

  /** Lets a site that has joined enter the plan. */
  async takeIn(role: "project" | "resource", id: string): Promise<Intent> {
    const address = addressOf(role, id.normalize("NFC"));
    const agent = (await this.status()).agents.find(({ identity }) => addressOfIdentity(identity) === address);
    if (agent?.refused) throw new SystemError(printable(agent.fault ?? ""));
    if (!agent?.present) throw this.refusal(`no agent of the ${role} ${quote(id)} is present`);
    const isInPlan = agent.revision && agent.fault === undefined;
    return isInPlan ? { repeated: `${address} is in the plan already` } : { admit: [address] };
  }

  async heldChangeOf(address: string): Promise<HeldChange | undefined> {
    return (await this.status()).held?.find((each) => each.address === address);
  }

  /** Approves or declines a site's event that waits. If its delays are no longer those `seen`, it is held again. */
  decide(seen: HeldChange, approved: boolean): Promise<Outcome> {
    const decision = { address: seen.address, approved, shown: shownOf(seen) };
    return askDirector(this.runtime, approve, decision, `approval-${randomUUID()}`);
  }

  /** Gives the policy in force. A key of `changes` whose value is undefined turns that rule off. */
  async changePolicy(changes: Policy, followsDate?: boolean): Promise<Policy & { followsDate: boolean }> {
    const ask = (policy?: Policy) => askDirector(this.runtime, setPolicy, { policy }, `policy-${randomUUID()}`);
    const isChange = Object.keys(changes).length > 0;
    const standing = await ask();
    const policy = isChange ? await ask({ ...standing, ...changes }) : standing;
    const follows = followsDate ?? readPolicyFile(this.folder).followsDate;
    if (isChange || followsDate !== undefined) writePolicyFile(this.folder, { policy, followsDate: follows });
    return { ...policy, followsDate: Boolean(follows) };
  }

  private refusal(cause: string): InputError {
    return new InputError(this.folder, undefined, cause);
  }
}
