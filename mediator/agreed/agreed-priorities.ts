// The agreed terms in one attempt. Each site is told its own, and the mediator does not rely on its using them.
import { defined } from "../../base/defined.ts";
import { quote } from "../../base/text.ts";
import { type AgreedPriority, type AgreedTerms, agreedCostOf, priorityOf } from "../../model/plan/terms.ts";
import { addressOf } from "../../protocol/address.ts";
import { agreedTerms } from "../../protocol/messages/agreed.ts";
import type { Introduction } from "../../protocol/messages/opening.ts";
import type { Manager } from "../../protocol/roles/contract-net.ts";
import { ifUnderstood } from "../../protocol/roles/initiator.ts";

export class AgreedPriorities {
  /** For the operator. */
  readonly notes: string[] = [];
  private readonly terms = new Map<string, AgreedTerms>();

  constructor(private readonly priorities: readonly AgreedPriority[]) {}

  /** Tells the project its terms, and returns its introduction under them. */
  async announce(manager: Manager, id: string, introduction: Introduction): Promise<Introduction> {
    const { weight, due } = priorityOf(this.priorities, id);
    const answer = await ifUnderstood(manager.ask(addressOf("project", id), agreedTerms, { weight, due }));
    // The cost is linear, so a due date that is too early changes its amount and not the choice of a plan.
    this.terms.set(id, { weight, due: due ?? answer?.due ?? 0 });
    if (answer === undefined)
      this.notes.push(
        `the agent of project ${quote(id)} does not understand agreed terms: they bind it, but its own files do not show them` +
          (due === undefined ? ", and without an agreed due date its delay counts from slot 0" : ""),
      );
    return this.restate(id, answer?.introduction ?? introduction);
  }

  termsOf(id: string): AgreedTerms {
    return defined(this.terms.get(id), "a participant's agreed terms");
  }

  /** A value is the site's own figure too, so no project is rejected. */
  restate(id: string, { settled, value: _, ...rest }: Introduction): Introduction {
    if (settled === undefined) return rest;
    const delayCost = settled.finish === null ? 0 : agreedCostOf(this.termsOf(id), settled.finish);
    return { ...rest, settled: { ...settled, delayCost } };
  }
}
