// The settlement of one revision: who pays for it, and how the sites are told.
import type { Charge } from "../../model/schedule/statement.ts";

import { addressOf } from "../../protocol/address.ts";
import { stabilityOf } from "../../protocol/mechanisms/repair.ts";
import { statement } from "../../protocol/messages/settlement.ts";
import type { Manager } from "../../protocol/roles/contract-net.ts";
import { ifUnderstood } from "../../protocol/roles/initiator.ts";
import type { Allocation } from "../allocation.ts";
import type { MechanismContext } from "../auctioneer.ts";
import type { MarketRecord } from "../commit/record.ts";
import { surveyAlone } from "../mechanisms/envelope/alone.ts";
import { costOfBid } from "../mechanisms/envelope/search/scorer.ts";
import type { BiddingProject } from "../problem.ts";
import { type Books, type Charges, closeBooks, incomeOf, type Site } from "./books.ts";
import { negotiateOtherPlans, type OtherPlans } from "./other-plans.ts";
import { rebatesAtEqualWeights, rebatesByDelay, rebatesByWait } from "./rebates.ts";

const NO_PLANS: OtherPlans = { absences: new Map(), equalWaits: undefined };

/**
 * A project pays for its presence once, in the first settled revision that it bids in. After that it pays only when its
 * own event, the `cause`, raises the others' costs. The awarded bids stay open throughout.
 */
export async function settle(
  whole: MechanismContext,
  awarded: Allocation,
  standing: MarketRecord,
  cause: string | undefined,
): Promise<Books> {
  const { problem } = whole;
  const { projects, settledProjects, resources } = problem;
  const { accounts = [] } = standing;
  const kept = new Map(projects.map((project) => [project.address, awarded.bidOf(project)?.bid]));
  const context = { ...whole, manager: whole.manager.under({ isTentative: true, kept }) };
  const hasAccount = (site: Site) => accounts.some(({ role, id }) => role === site.role && id === site.id);
  const hasPlace = (id: string) => standing.projects.some((each) => each.id === id && each.agreedIn > 0);
  const entrants = projects.filter(({ id }) => !hasAccount({ role: "project", id }) || !hasPlace(id));
  const isFirst = entrants.length === projects.length;
  const bystanders = projects.filter((project) => !entrants.includes(project) && project.address !== cause);

  const alone = entrants.length > 0 || cause !== undefined ? await surveyAlone(context) : new Map();
  const plans =
    entrants.length > 0 && projects.length > 1
      ? await negotiateOtherPlans(context, awarded, entrants, alone, isFirst && !context.isAgreed)
      : NO_PLANS;
  const charges = new Map<string, Charge>(
    entrants.map((project) => [
      project.address,
      plans.absences.get(project)?.charge ?? { for: "presence", othersCost: 0, othersCostWithout: 0 },
    ]),
  );
  if (cause !== undefined && !charges.has(cause))
    charges.set(cause, chargeForChange(context, awarded, bystanders, standing, charges));

  const rebates = !isFirst
    ? rebatesByDelay(context, awarded, bystanders, alone, standing)
    : context.isAgreed
      ? rebatesByWait(context, awarded, alone, incomeOf(charges))
      : rebatesAtEqualWeights(context, plans, alone);
  const sites = [
    ...[...projects, ...settledProjects].map(({ id }): Site => ({ role: "project", id })),
    ...resources
      .map(({ id }): Site => ({ role: "resource", id }))
      .filter((site) => hasAccount(site) || addressOf(site.role, site.id) === cause),
  ];
  return closeBooks(accounts, sites, charges, rebates);
}

/**
 * Without the change, the standing plan would have stayed. The record has no resource costs, so they do not count. What
 * projects pay for entering in the same revision is not charged twice.
 */
function chargeForChange(
  { settings }: MechanismContext,
  awarded: Allocation,
  bystanders: readonly BiddingProject[],
  standing: MarketRecord,
  entries: Charges,
): Charge {
  let [othersCost, othersCostWithout] = [0, incomeOf(entries)];
  for (const project of bystanders) {
    const { id, value: lostValue = 0 } = project;
    const [before, bid] = [standing.projects.find((each) => each.id === id), awarded.bidOf(project)];
    othersCostWithout += before === undefined || before.finish === null ? lostValue : before.delayCost;
    othersCost += bid ? costOfBid(bid, "delay", stabilityOf(settings)) : lostValue;
  }
  return { for: "change", othersCost, othersCostWithout };
}

/** Sends each site its own statement, or only that of one site. Returns warnings for the operator. */
export async function sendStatements(manager: Manager, { statements }: Books, only?: string): Promise<string[]> {
  const notes = await Promise.all(
    [...statements].map(async ([address, own]) => {
      if (only !== undefined && address !== only) return [];
      const answer = await ifUnderstood(manager.ask(address, statement, own));
      return [
        ...(answer ? [] : [`${address} does not understand statements; its account is kept all the same`]),
        ...(own.charge?.isUnknown
          ? [`there was no time to negotiate without ${address}, so it pays nothing; a longer time limit helps`]
          : []),
      ];
    }),
  );
  return notes.flat();
}
