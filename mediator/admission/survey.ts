// The opening of an attempt: every resource gives its quote, and every project its introduction.

import { InfeasibleError } from "../../base/errors.ts";
import { quote as quoted } from "../../base/text.ts";
import { isNeverNegative, subtract } from "../../model/capacity/profile.ts";
import { addressOf, roleOf } from "../../protocol/address.ts";
import { type Introduction, introduce } from "../../protocol/messages/opening.ts";
import type { Manager } from "../../protocol/roles/contract-net.ts";
import { PeerError, Refusal } from "../../protocol/roles/interaction.ts";
import type { AgreedPriorities } from "../agreed/agreed-priorities.ts";
import type { ProjectCommitment } from "../commit/record.ts";
import { surveyHandOvers } from "../hand-overs/outlook.ts";
import type { AllocationProblem } from "../problem.ts";
import { UnitAdmission } from "../units/admission.ts";
import type { AttemptOpening } from "./attempt-opening.ts";
import type { Attendance } from "./attendance.ts";
import { requireRecordedWork } from "./claims.ts";
import { fitFixedWork } from "./fixed-work.ts";
import { FreeCapacity } from "./free-capacity.ts";
import { type FreezeWindow, freezeWork } from "./freeze-window.ts";
import { classifyProjects } from "./project-roles.ts";
import { requireCurrentRecord, requireQuorum } from "./quorum.ts";
import { collectQuotes, inQuotedParts, type Quote } from "./quotes.ts";
import { type ReportedWork, surveyReportedWork } from "./reported-work.ts";

/** The mechanism cannot honour a part of a project's plan. */
export class UnsupportedPlanError extends Error {
  constructor(
    readonly project: string,
    readonly obstacle: string,
  ) {
    super(obstacle);
  }
}

interface SurveyOptions {
  readonly mechanism: string;
  readonly window: FreezeWindow;
  readonly agreed: AgreedPriorities;
  /** See `Recorder.isCurrent`. */
  readonly isRecordCurrent: boolean;
  /** Whether a project has announced a late report in this attempt. */
  hasLateReport(): boolean;
}

export async function surveyParticipants(
  conversation: Manager,
  opening: AttemptOpening,
  attendance: Attendance,
  { mechanism, window, agreed, isRecordCurrent, hasLateReport }: SurveyOptions,
): Promise<{ problem: AllocationProblem; quotes: Quote[]; collisions: ReportedWork["collisions"] }> {
  const { now, cause, record } = opening;
  const manager = conversation.under({
    reviseAnswer: (address, answer) => requireRecordedWork(opening, address, answer),
  });
  const quotes = await collectQuotes(manager, opening, attendance);
  const priceList = quotes.map(({ id, price, edition }) => ({ resource: id, price, edition }));
  const introduceOne = async (id: string): Promise<[string, Introduction][]> => {
    const address = addressOf("project", id);
    try {
      const answer = await manager.request(address, introduce, {
        ...opening.fieldsFor(address),
        mechanism,
        resources: priceList,
      });
      if (answer instanceof Refusal) throw PeerError.refused(address, "to take part", answer);
      attendance.witnesses.add(address);
      const introduction = await agreed.announce(manager, id, answer);
      requireKnown(address, introduction, attendance);
      return [[id, introduction]];
    } catch (error) {
      if (!(error instanceof PeerError)) throw error;
      attendance.excludeAddress(address, error);
      return [];
    }
  };
  const answers = new Map((await Promise.all(attendance.expected().map(introduceOne))).flat());
  requireCurrentRecord(opening, attendance, isRecordCurrent);
  const { participants, excludedProjects: kept } = attendance.finalise(answers, now);
  const excludedProjects = kept.map((project) => inQuotedParts(project, quotes, record));
  requireQuorum(opening, attendance, [...participants.keys()], excludedProjects);

  const offered = new FreeCapacity(new Map(quotes.map(({ id, capacity }) => [id, capacity])));
  const left = offered.without(
    ...excludedProjects.map(({ envelope }) =>
      envelope.filter(({ resource }) => !attendance.excludedResources.has(resource)),
    ),
  );
  requireRoomFor(excludedProjects, left);
  let reported = hasLateReport() ? await surveyReportedWork(manager, [...participants.keys()], quotes) : undefined;
  const reportedUse = async () => {
    // Without a project's event there is no new report, and it is the capacity that has changed.
    if (roleOf(cause?.address ?? "") === "project")
      reported ??= await surveyReportedWork(manager, [...participants.keys()], quotes);
    return reported?.uses ?? new Map();
  };
  const units = await UnitAdmission.open(manager, quotes, [...participants.keys()], cause?.address);
  const served = (await units?.fit(participants, excludedProjects, left, reportedUse)) ?? participants;
  const fitting = await fitFixedWork(manager, left, served, opening, reportedUse);
  for (const [id, { fixed }] of fitting) units?.take(id, fixed);
  const stated = await freezeWork(manager, window, left, fitting, excludedProjects, cause?.address, units);
  const introductions = new Map([...stated].map(([id, each]) => [id, agreed.restate(id, each)]));
  for (const [id, introduction] of introductions) {
    requireKnown(addressOf("project", id), introduction, attendance);
    if (introduction.obstacle !== undefined) throw new UnsupportedPlanError(id, introduction.obstacle);
  }

  const forSale = left.without(...[...introductions.values()].map(({ fixed }) => fixed));
  const resources = quotes.map(({ id, address, price, capacity }, index) => ({
    index,
    id,
    address,
    price,
    capacity: forSale.of(id),
    held: subtract(capacity, forSale.of(id)),
  }));
  const problem = {
    now,
    resources,
    excludedProjects,
    fleets: units?.fleets.asFixed(),
    ...classifyProjects(introductions, resources, excludedProjects, cause?.address),
  };
  await surveyHandOvers(manager, problem.projects);
  return { problem, quotes, collisions: reported?.collisions ?? [] };
}

function requireKnown(address: string, { pinned, fixed }: Introduction, attendance: Attendance): void {
  for (const ids of [pinned, fixed].map((envelope) => envelope.map(({ resource }) => resource))) {
    for (const [row, id] of ids.entries()) {
      const absence = attendance.excludedResources.get(id);
      if (absence !== undefined) throw new PeerError(address, `needs the resource ${quoted(id)}, and ${absence}`);
      if (!attendance.resources.includes(id))
        throw new PeerError(address, `needs the resource ${quoted(id)}, which is not in the market`);
      if (ids.indexOf(id) < row) throw new PeerError(address, `names the resource ${quoted(id)} twice`);
    }
  }
}

function requireRoomFor(excludedProjects: readonly ProjectCommitment[], left: FreeCapacity): void {
  for (const { id, envelope } of excludedProjects) {
    const lost = envelope.find(({ resource, profile }) => profile.length > 1 && !isNeverNegative(left.of(resource)));
    if (lost === undefined) continue;
    throw new InfeasibleError(
      `${quoted(lost.resource)} no longer has room for what project ${quoted(id)} holds, and that project takes no part`,
    );
  }
}
