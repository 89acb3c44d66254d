// The agreed terms in one attempt. Each site is told its own, and the mediator does not rely on its using them.
import { quote } from "../../base/text.ts";
import { type AgreedPriority, priorityOf } from "../../model/plan/terms.ts";
import { addressOf } from "../../protocol/address.ts";
import { agreedTerms, givenWeight } from "../../protocol/messages/agreed.ts";
import type { Introduction } from "../../protocol/messages/opening.ts";
import type { Manager } from "../../protocol/roles/contract-net.ts";
import { ifUnderstood } from "../../protocol/roles/initiator.ts";
import type { Weights } from "../../protocol/values.ts";
import { allowedCostOf, type GivenTerms } from "./repricing.ts";

export class AgreedPriorities {
  /** For the operator. */
  readonly notes: string[] = [];
  private readonly terms = new Map<string, GivenTerms>();

  /** `priorities` bind every project. Without any, `weights` bind those that they name. */
  constructor(
    private readonly priorities: readonly AgreedPriority[],
    private readonly weights: Weights,
  ) {}

  get bindAll(): boolean {
    return this.priorities.length > 0;
  }

  /** Tells the project its terms, if it has any, and returns its introduction under them. */
  async announce(manager: Manager, id: string, introduction: Introduction): Promise<Introduction> {
    const given: AgreedPriority | undefined = this.bindAll
      ? priorityOf(this.priorities, id)
      : this.weights.find((each) => each.id === id);
    if (given === undefined) return introduction;
    const [{ weight, due }, address] = [given, addressOf("project", id)];
    const answer = await ifUnderstood<{ due: number; firstDue?: number; introduction: Introduction }>(
      this.bindAll ? manager.ask(address, agreedTerms, { weight, due }) : manager.ask(address, givenWeight, { weight }),
    );
    // The cost is linear, so a due date that is too early changes its amount and not the choice of a plan.
    this.terms.set(id, { weight, due: due ?? answer?.due ?? 0, firstDue: answer?.firstDue });
    if (answer === undefined)
      this.notes.push(
        `the agent of project ${quote(id)} does not understand agreed terms: they bind it, but its own files do not show them` +
          (due === undefined ? ", and without an agreed due date its delay counts from slot 0" : ""),
      );
    return this.restate(id, answer?.introduction ?? introduction);
  }

  /** Undefined for a project that states its own. */
  termsOf(id: string): GivenTerms | undefined {
    return this.terms.get(id);
  }

  /** A value is the site's own figure too, so no project with given terms is rejected. */
  restate(id: string, introduction: Introduction): Introduction {
    const terms = this.termsOf(id);
    if (terms === undefined) return introduction;
    const { settled, value: _, ...rest } = introduction;
    if (settled === undefined) return rest;
    const delayCost = settled.finish === null ? 0 : allowedCostOf(terms, settled.finish, settled.delayCost);
    return { ...rest, settled: { ...settled, delayCost } };
  }
}
