// After the award, each resource with units gives them to the jobs, and each project hears of its own.

import { profileIn } from "../../model/capacity/envelope.ts";
import { add, isNeverNegative, NOTHING, subtract } from "../../model/capacity/profile.ts";
import { addressOf } from "../../protocol/address.ts";
import { assignUnits, unitJobs, yourUnits } from "../../protocol/messages/units.ts";
import { ifUnderstood } from "../../protocol/roles/initiator.ts";
import { PeerError } from "../../protocol/roles/interaction.ts";
import type { Quote } from "../admission/quotes.ts";
import type { Allocation } from "../allocation.ts";
import type { MechanismContext } from "../auctioneer.ts";
import type { ProjectCommitment } from "../commit/record.ts";
import { aimOf } from "./fleets.ts";

export async function assignAllUnits(
  { manager, problem, settings }: MechanismContext,
  allocation: Allocation,
  quotes: readonly Quote[],
  commitments: readonly ProjectCommitment[],
): Promise<void> {
  const named = quotes.filter(({ units }) => units);
  if (named.length === 0) return;
  const winners = new Set(problem.projects.flatMap((project) => (allocation.bidOf(project) ? project.id : [])));
  const projects = await Promise.all(
    commitments.map(async ({ id, envelope, leftOut }) => {
      const [address, question] = [
        addressOf("project", id),
        { resources: named.map(({ id }) => id), hasAward: winners.has(id) },
      ];
      const answer = leftOut === undefined ? await ifUnderstood(manager.ask(address, unitJobs, question)) : undefined;
      return { id, address, envelope, answer };
    }),
  );
  const grants = await Promise.all(
    named.map(async ({ id: resource, address: owner, parts }) => {
      const groups = allocation.fleets?.fleetOf(resource)?.groups;
      const orders = projects.map(({ id, address, envelope, answer }) => {
        const profile = profileIn(envelope, resource);
        const jobs = answer && (answer.resources.find((each) => each.resource === resource)?.jobs ?? []);
        if (!isNeverNegative(subtract(profile, (jobs ?? []).map((job) => job.profile).reduce(add, NOTHING))))
          throw new PeerError(address, "has jobs beyond its envelope");
        return { project: id, profile, jobs, needs: groups?.map(({ needs }) => needs.get(id) ?? NOTHING) };
      });
      const answer = await manager.ask(owner, assignUnits, { aim: aimOf(settings.objective), projects: orders });
      return answer.projects.map((each) => ({ ...each, resource, parts }));
    }),
  );
  await Promise.all(
    projects.map(async ({ id, address, answer }) => {
      const resources = grants.flat().flatMap(({ project, ...own }) => (project === id ? own : []));
      if (answer !== undefined) await manager.ask(address, yourUnits, { resources });
    }),
  );
}
