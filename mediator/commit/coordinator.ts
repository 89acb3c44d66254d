// The mediator's side of the two-phase commit (see protocol/messages/commitment.ts). The order of its steps is fixed:
//
// 1. `Recorder.claim` opens the attempt, which closes all earlier ones.
// 2. `prepareAll` must succeed for every participant. Any failure abandons the attempt.
// 3. `Recorder.decide` writes the revision. This is the commit point.
// 4. `commitAll` only informs the participants. Its failure cannot undo the revision.

import { addEnvelopes, profileIn } from "../../model/capacity/envelope.ts";
import { add } from "../../model/capacity/profile.ts";
import {
  commit,
  type ProjectTerms,
  prepareProject,
  prepareResource,
  prepareSettled,
} from "../../protocol/messages/commitment.ts";
import { type Initiator, requireAnswer } from "../../protocol/roles/initiator.ts";
import type { Interaction } from "../../protocol/roles/interaction.ts";
import type { Allocation } from "../allocation.ts";
import { committedHandOvers } from "../hand-overs/admission.ts";
import { awaitedTimesOf, handOverTermsOf } from "../hand-overs/terms.ts";
import { type AllocationProblem, type BiddingProject, envelopeFor } from "../problem.ts";
import { decisionsOf, type MarketRecord, type ProjectCommitment } from "./record.ts";

/** What each project would hold if the allocation were committed in this attempt. */
export function commitmentsOf(
  { projects, settledProjects, excludedProjects }: AllocationProblem,
  allocation: Allocation,
  attempt: number,
): ProjectCommitment[] {
  const commitments = projects.map((project) => {
    const { envelope, finish = null, delayCost = 0 } = allocation.bidOf(project) ?? {};
    const shares = envelope && project.resources.map(({ id }) => ({ resource: id, profile: profileIn(envelope, id) }));
    return {
      id: project.id,
      agreedIn: attempt,
      finish,
      delayCost,
      envelope: addEnvelopes(shares ?? [], project.fixed),
      after: [...project.after],
      ...committedHandOvers(project, allocation),
    };
  });
  const settled = settledProjects.map(({ id, finish, delayCost, fixed, withdrawn, given, after = [] }) => ({
    id,
    agreedIn: attempt,
    finish,
    delayCost,
    envelope: fixed,
    after: [...after],
    withdrawn,
    ...(given && { handOvers: { given, needed: [] } }),
  }));
  return [...commitments, ...settled, ...excludedProjects];
}

/**
 * Phase one. Resolves when every participant has stored its part and agreed. In a preview, only the site
 * that asked for it is shown its part, and nobody stores anything.
 */
export async function prepareAll(
  initiator: Initiator,
  conversationId: string,
  problem: AllocationProblem,
  allocation: Allocation,
  record: MarketRecord,
  previewFor?: string,
): Promise<void> {
  const { resources, projects, settledProjects } = problem;
  const decisionOf = decisionsOf(record);
  const ask = async <Content>(address: string, interaction: Interaction<Content, unknown>, content: Content) => {
    if (previewFor !== undefined && address !== previewFor) return;
    const question = previewFor === undefined ? content : { ...content, preview: true };
    const answer = initiator.ask(address, interaction, question, { conversationId });
    await requireAnswer(address, `revision ${record.revision + 1}`, answer);
  };
  const capacities = resources.map(({ capacity, held }) => add(capacity, held));
  const termsOf = (project: BiddingProject): ProjectTerms => {
    const base = decisionOf(project.address);
    const bid = allocation.bidOf(project);
    if (bid === undefined) return { base, accepted: false, reason: allocation.rejectionOf(project) ?? "it won no bid" };
    return {
      base,
      accepted: true,
      granted: bid.envelope,
      notBefore: allocation.notBefore(project),
      awaited: awaitedTimesOf(project, allocation),
      limits: handOverTermsOf(project, allocation, true)?.limits,
      free: allocation.offerTo(project),
      capacity: envelopeFor(project, capacities),
    };
  };

  const commitments = commitmentsOf(problem, allocation, record.open);
  await Promise.all([
    ...resources.map(({ id, address }) => {
      const bookings = commitments.flatMap(({ id: project, envelope }) =>
        envelope.filter(({ resource }) => resource === id).map(({ profile }) => ({ project, profile })),
      );
      return ask(address, prepareResource, { base: decisionOf(address), bookings });
    }),
    ...projects.map((project) => ask(project.address, prepareProject, termsOf(project))),
    ...settledProjects.map(({ address, rejection: reason }) => {
      const base = decisionOf(address);
      return reason === undefined
        ? ask(address, prepareSettled, { base })
        : ask(address, prepareProject, { base, accepted: false, reason });
    }),
  ]);
}

/**
 * Phase two, for a recorded revision only. Returns the participants that did not confirm; they will ask for the
 * decision.
 */
export async function commitAll(
  initiator: Initiator,
  conversationId: string,
  record: MarketRecord,
  addresses: readonly string[],
): Promise<string[]> {
  const decisionOf = decisionsOf(record);
  const answers = await Promise.allSettled(
    addresses.map((address) => initiator.ask(address, commit, decisionOf(address), { conversationId })),
  );
  return addresses.filter((_, index) => answers[index]?.status === "rejected");
}
