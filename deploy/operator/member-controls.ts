// The controls of the operator's page that change who belongs to the market.
import { messageOf, quote } from "../../base/text.ts";
import type { ControlAnswer, Controls } from "../../monitor/live/controls.ts";
import type { LiveState } from "../../monitor/live/live-state.ts";
import { addressOf } from "../../protocol/address.ts";
import { pause } from "../../protocol/roles/channel.ts";
import { Admissions } from "../join/admissions.ts";
import type { MarketOperator } from "./market-operator.ts";
import type { PlanControls } from "./plan-controls.ts";
import { changePriority } from "./priorities.ts";

/** A site that is admitted connects once the broker has its key. After this long, the page offers to take it in later. */
const ARRIVAL_MS = 20_000;

export function memberControlsOf(
  { folder, marketFolder, runtime }: MarketOperator,
  liveState: LiveState,
  plan: PlanControls,
): Pick<Controls, "invite" | "accept" | "refuse" | "revoke"> {
  const admissions = new Admissions(folder);
  const hasPlan = () => Boolean(liveState.sections.plan?.revision);
  const arrives = async (address: string) => {
    const isWaiting = () => liveState.sections.agents.some((each) => each.address === address && each.waiting);
    for (const end = runtime.clock.now() + ARRIVAL_MS; !isWaiting() && runtime.clock.now() < end; )
      await pause(runtime.clock, runtime.timing.heartbeatMs);
    return isWaiting();
  };
  let last: Promise<unknown> = Promise.resolve();
  /** The roster has changed, whatever becomes of the negotiation. Those of several sites take turns. */
  const negotiateAfter = (done: string, admit: string[]): Promise<ControlAnswer> => {
    const negotiation = last.then(() => plan.open({ admit }));
    last = negotiation.catch(() => {});
    return negotiation.then(
      (answer) => (typeof answer === "string" ? `${done} ${answer}` : answer),
      (error: unknown) => Promise.reject(new Error(`${done} The plan has not changed yet: ${messageOf(error)}`)),
    );
  };
  return {
    invite: async ({ name, role }) => ({ file: admissions.invite(name, role) }),
    accept: async ({ invitation, priority, replace }) => {
      const { role, id } = admissions.admit(invitation, { priority, replace });
      if (role === "project" && priority !== undefined) changePriority(marketFolder, id, { weight: priority });
      const [address, done] = [addressOf(role, id), `The ${role} ${quote(id)} is admitted.`];
      if (!hasPlan() || replace) return done;
      if (!(await arrives(address))) return `${done} Once it has connected, you can take it into the plan.`;
      return negotiateAfter(done, [address]);
    },
    refuse: async ({ invitation }) => {
      admissions.refuse(invitation);
      return "The invitation can no longer be used.";
    },
    revoke: async ({ role, id }) => {
      admissions.revoke(role, id);
      const done = `The ${role} ${quote(id)} is shut out.`;
      return hasPlan() ? negotiateAfter(done, []) : done;
    },
  };
}
