// What each control of the operator's page does in a standing market.
import { quote } from "../../base/text.ts";
import type { Controls } from "../../monitor/live/controls.ts";
import type { LiveState } from "../../monitor/live/live-state.ts";
import type { MarketOperator } from "./market-operator.ts";
import { memberControlsOf } from "./member-controls.ts";
import { PlanControls } from "./plan-controls.ts";
import { changePriority, setAgreement } from "./priorities.ts";

const PRIORITY_SAVED = "The priority is saved. Make a new plan to apply it.";

export function controlsOf(operator: MarketOperator, liveState: LiveState): Controls {
  const plan = new PlanControls(operator, liveState);
  const takeIn = async (role: "project" | "resource", id: string) => {
    const intent = await operator.takeIn(role, id);
    if ("repeated" in intent) throw new Error(`the ${role} ${quote(id)} is not waiting`);
    return plan.open(intent);
  };
  return {
    ...memberControlsOf(operator, liveState, plan),
    negotiate: async (control) => plan.negotiate(control),
    stop: async () => plan.stop(),
    capacity: (control) => plan.changeCapacity(control),
    admit: ({ project }) => takeIn("project", project),
    add: ({ resource }) => takeIn("resource", resource),
    clock: async ({ to, ...allowed }) => plan.open(await operator.moveClock(to, allowed)),
    approve: (control) => plan.decide(control),
    policy: async ({ freeze, approveOver, followsDate }) => {
      const changes = {
        ...(freeze !== undefined && { freezeSlots: freeze || undefined }),
        ...(approveOver !== undefined && { approveOverSlots: approveOver ?? undefined }),
      };
      await operator.changePolicy(changes, followsDate);
      return "The policy is saved.";
    },
    priority: async ({ project, ...change }) => {
      changePriority(operator.marketFolder, project, change);
      return PRIORITY_SAVED;
    },
    agreement: async ({ isAgreed }) => {
      setAgreement(operator.marketFolder, isAgreed);
      return PRIORITY_SAVED;
    },
  };
}
