// The opening of an attempt: every resource gives its quote, and every project its introduction.
import { profileIn } from "../../model/envelope.ts";
import { InfeasibleError, SystemError } from "../../model/errors.ts";
import { add, isNeverNegative, NOTHING, type Profile, subtract } from "../../model/profile.ts";
import { quote as quoted } from "../../model/text.ts";
import { addressOf } from "../../protocol/address.ts";
import type { Decision } from "../../protocol/commitment.ts";
import type { Manager } from "../../protocol/contract-net.ts";
import { PeerError, Refusal } from "../../protocol/interaction.ts";
import type { Agenda } from "../../protocol/negotiation.ts";
import { type Introduction, introduce, quote } from "../../protocol/opening.ts";
import type { ProjectCommitment } from "../commit/record.ts";
import { surveyHandOvers } from "../hand-overs/outlook.ts";
import type { AllocationProblem } from "../problem.ts";
import type { Attendance } from "./attendance.ts";
import { fitFixedWork } from "./fixed-work.ts";
import { classifyProjects } from "./project-roles.ts";

/** The mechanism cannot honour a part of a project's plan. */
export class UnsupportedPlanError extends Error {
  constructor(
    readonly project: string,
    readonly obstacle: string,
  ) {
    super(obstacle);
  }
}

interface AttemptOpening {
  readonly now: number;
  readonly mechanism: string;
  readonly cause: Agenda["cause"];
  readonly decisionOf: (address: string) => Decision;
}

export async function surveyParticipants(
  manager: Manager,
  opening: AttemptOpening,
  attendance: Attendance,
): Promise<AllocationProblem> {
  const { now, mechanism, cause, decisionOf } = opening;
  const openingFor = (address: string) => ({
    base: decisionOf(address),
    now,
    cause: address === cause?.address ? cause.event : undefined,
  });
  const quotes = await Promise.all(
    attendance.resources.map(async (id) => {
      const address = addressOf("resource", id);
      const answer = await manager.request(address, quote, openingFor(address));
      if (answer instanceof Refusal) throw new SystemError(`${address} refused to quote: ${answer.message}`);
      return { id, address, ...answer };
    }),
  );

  const priceList = quotes.map(({ id, price, edition }) => ({ resource: id, price, edition }));
  const introduceOne = async (id: string): Promise<[string, Introduction][]> => {
    const address = addressOf("project", id);
    try {
      const answer = await manager.request(address, introduce, {
        ...openingFor(address),
        mechanism,
        resources: priceList,
      });
      if (answer instanceof Refusal) throw new PeerError(address, `refused to take part: ${answer.message}`);
      requireKnown(address, answer, attendance.resources);
      return [[id, answer]];
    } catch (error) {
      if (!(error instanceof PeerError)) throw error;
      attendance.exclude(id, error.message);
      return [];
    }
  };
  const { participants, excludedProjects } = attendance.finalise(
    new Map((await Promise.all(attendance.expected().map(introduceOne))).flat()),
    now,
  );
  if (participants.size === 0)
    throw new SystemError(["no project takes part", ...excludedProjects.map(({ leftOut }) => leftOut)].join("; "));
  const addresses = [
    ...quotes.map(({ address }) => address),
    ...[...participants.keys()].map((id) => addressOf("project", id)),
  ];
  if (cause !== undefined && !addresses.includes(cause.address)) {
    const reason = excludedProjects.find(({ id }) => addressOf("project", id) === cause.address)?.leftOut;
    throw new SystemError(reason ?? `${cause.address} is not in the market`);
  }

  const left = new Map(
    quotes.map(({ id, capacity }) => [
      id,
      excludedProjects.reduce((free, { envelope }) => subtract(free, profileIn(envelope, id)), capacity),
    ]),
  );
  requireRoomFor(excludedProjects, left);
  const introductions = await fitFixedWork(manager, left, participants, cause?.address);
  for (const [id, introduction] of introductions) {
    requireKnown(addressOf("project", id), introduction, attendance.resources);
    if (introduction.obstacle !== undefined) throw new UnsupportedPlanError(id, introduction.obstacle);
  }
  const resources = quotes.map(({ id, address, price, capacity }, index) => {
    const fixed = [...introductions.values()].map((each) => profileIn(each.fixed, id)).reduce(add, NOTHING);
    const forSale = subtract(left.get(id) ?? NOTHING, fixed);
    return { index, id, address, price, capacity: forSale, held: subtract(capacity, forSale) };
  });
  const roles = classifyProjects(introductions, resources, excludedProjects);
  await surveyHandOvers(manager, roles.projects);
  return { now, resources, excludedProjects, ...roles };
}

function requireKnown(address: string, { pinned, fixed }: Introduction, resources: readonly string[]): void {
  for (const ids of [pinned, fixed].map((envelope) => envelope.map(({ resource }) => resource))) {
    const unknown = ids.find((id, row) => !resources.includes(id) || ids.indexOf(id) < row);
    if (unknown !== undefined)
      throw new PeerError(
        address,
        `names the resource ${quoted(unknown)}, which is not in the market, or names it twice`,
      );
  }
}

function requireRoomFor(excludedProjects: readonly ProjectCommitment[], left: ReadonlyMap<string, Profile>): void {
  for (const { id, envelope } of excludedProjects) {
    const lost = envelope.find(
      ({ resource, profile }) => profile.length > 1 && !isNeverNegative(left.get(resource) ?? [-1]),
    );
    if (lost === undefined) continue;
    throw new InfeasibleError(
      `${quoted(lost.resource)} no longer has room for what project ${quoted(id)} holds, and that project takes no part`,
    );
  }
}
