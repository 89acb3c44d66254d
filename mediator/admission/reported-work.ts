// Finds the slots in which the work that several projects report cannot all be true.
import { type Envelope, profileIn } from "../../model/capacity/envelope.ts";
import { add, areaWithin, combine, NOTHING, periodsOf } from "../../model/capacity/profile.ts";
import { addressOf } from "../../protocol/address.ts";
import { collide, reportedUse } from "../../protocol/messages/reported-work.ts";
import type { Manager } from "../../protocol/roles/contract-net.ts";
import { ifUnderstood } from "../../protocol/roles/initiator.ts";
import type { RecordedCollision } from "../commit/record.ts";
import type { Quote } from "./quotes.ts";

export interface ReportedWork {
  /** By project. */
  readonly uses: ReadonlyMap<string, Envelope>;
  readonly collisions: readonly Omit<RecordedCollision, "revision">[];
}

/** Asks the projects for their reported work, and tells each of the collisions that it is part of. */
export async function surveyReportedWork(
  manager: Manager,
  projects: readonly string[],
  quotes: readonly Quote[],
): Promise<ReportedWork> {
  const useOf = async (id: string) =>
    (await ifUnderstood(manager.ask(addressOf("project", id), reportedUse, {})))?.use ?? [];
  const uses = new Map(await Promise.all(projects.map(async (id) => [id, await useOf(id)] as const)));
  const collisions = quotes.flatMap(({ id: resource, history }) => {
    const profiles = [...uses].map(([id, use]) => ({ id, profile: profileIn(use, resource) }));
    const total = profiles.map(({ profile }) => profile).reduce(add, NOTHING);
    return periodsOf(combine(total, history, (used, capacity) => Number(used > capacity))).flatMap(
      ({ from, to, value }) => {
        if (value === 0 || to === Infinity) return [];
        const users = profiles.flatMap(({ id, profile }) => (areaWithin(profile, from, to) > 0 ? id : []));
        return users.length > 1 ? { resource, from, to, projects: users } : [];
      },
    );
  });
  await Promise.all(
    projects.map(async (id) => {
      const own = collisions.flatMap(({ projects, ...period }) => (projects.includes(id) ? period : []));
      if (own.length > 0) await ifUnderstood(manager.ask(addressOf("project", id), collide, { collisions: own }));
    }),
  );
  return { uses, collisions };
}
