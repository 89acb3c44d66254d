// The units' part in the opening of an attempt: where they are, and which of them the fixed work keeps.

import { InfeasibleError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import type { Envelope } from "../../model/capacity/envelope.ts";
import { Fleet } from "../../model/units/fleet.ts";
import { addressOf } from "../../protocol/address.ts";
import { type Introduction, makeRoom } from "../../protocol/messages/opening.ts";
import { locateUnits, unitHistory } from "../../protocol/messages/units.ts";
import type { Manager } from "../../protocol/roles/contract-net.ts";
import { ifUnderstood } from "../../protocol/roles/initiator.ts";
import { PeerError } from "../../protocol/roles/interaction.ts";
import type { FreeCapacity } from "../admission/free-capacity.ts";
import type { Quote } from "../admission/quotes.ts";
import type { ProjectCommitment } from "../commit/record.ts";
import { Fleets } from "./fleets.ts";

export class UnitAdmission {
  private constructor(
    private readonly manager: Manager,
    public fleets: Fleets,
  ) {}

  /** Tells the resources what their units have done. Undefined unless some of them move. */
  static async open(
    manager: Manager,
    quotes: readonly Quote[],
    projects: readonly string[],
    causeAddress: string | undefined,
  ): Promise<UnitAdmission | undefined> {
    const named = quotes.filter(({ units }) => units);
    if (named.length === 0) return undefined;
    const isCause = (id: string) => Number(addressOf("project", id) === causeAddress);
    const histories = await Promise.all(
      projects
        .toSorted((a, b) => isCause(a) - isCause(b))
        .map(async (project) => {
          const question = { resources: named.map(({ id }) => id) };
          const answer = await ifUnderstood(manager.ask(addressOf("project", project), unitHistory, question));
          return (answer?.resources ?? []).map((each) => ({ ...each, project }));
        }),
    );
    const fleets = await Promise.all(
      named.map(async ({ id, address, parts }) => {
        const own = histories.flat().flatMap(({ resource, ...history }) => (resource === id ? history : []));
        const { fleet } = await manager.ask(address, locateUnits, { projects: own });
        return fleet ? [[id, new Fleet({ ...fleet, parts })] as const] : [];
      }),
    );
    return fleets.flat().length === 0 ? undefined : new UnitAdmission(manager, Fleets.of(fleets.flat()));
  }

  /**
   * Returns the introductions, changed so that all fixed work has units on its site. Work that goes as planned keeps its own.
   * `beforeLoss` is called before any work has to start again.
   */
  async fit(
    introductions: ReadonlyMap<string, Introduction>,
    excluded: readonly ProjectCommitment[],
    capacity: FreeCapacity,
    beforeLoss: () => Promise<unknown>,
  ): Promise<Map<string, Introduction>> {
    for (const { id, envelope } of excluded) {
      const fleets = this.fleets.with(id, envelope);
      if (fleets === undefined)
        throw new InfeasibleError(`no unit can reach project ${quote(id)} in time, and that project takes no part`);
      this.fleets = fleets;
    }
    const result = new Map(introductions);
    const isChanged = ([id, { fixed }]: [string, Introduction]) => Number(!this.fleets.isStanding(id, fixed));
    for (const [id, { fixed }] of [...introductions].sort((a, b) => isChanged(a) - isChanged(b))) {
      if (this.fleets.with(id, fixed) === undefined) {
        await beforeLoss();
        const free = this.fleets.narrow(id, capacity.offerFor(fixed));
        result.set(id, await this.manager.ask(addressOf("project", id), makeRoom, { free }));
      }
      this.take(id, result.get(id)?.fixed ?? []);
    }
    return result;
  }

  /** Replaces a project's fixed work. */
  take(id: string, fixed: Envelope): void {
    const fleets = this.fleets.with(id, fixed);
    if (fleets === undefined) throw new PeerError(addressOf("project", id), "keeps work that no unit can reach");
    this.fleets = fleets;
  }

  /** As much of the offer as units can be there for, beside the others' fixed and pinned work. */
  narrow(id: string, offer: Envelope, others: readonly (readonly [string, Envelope])[]): Envelope {
    const rest = others.reduce((fleets, [other, envelope]) => fleets.with(other, envelope) ?? fleets, this.fleets);
    return rest.narrow(id, offer);
  }
}
