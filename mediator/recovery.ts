// `entente recover`: the mediator asks every site what it holds, and writes the record anew.
import type { Runtime } from "../agents/runtime/runtime.ts";
import { unlessEmpty } from "../base/collections.ts";
import { addressOf, roleOf } from "../protocol/address.ts";
import { holdings, type RecoveryReport, type RecoveryRequest } from "../protocol/messages/recovery.ts";
import { ifUnderstood } from "../protocol/roles/initiator.ts";
import { PeerError, Refusal } from "../protocol/roles/interaction.ts";
import { rebuildRecord } from "./commit/rebuild-record.ts";
import type { Recorder } from "./commit/recorder.ts";
import { addressOfSite, type Testimony, weighTestimony } from "./commit/testimony.ts";

export async function recoverRecord(
  { initiator, clock }: Runtime,
  recorder: Recorder,
  request: RecoveryRequest,
  conversationId: string,
): Promise<RecoveryReport> {
  const { released, present = [] } = request;
  let report = { found: 0, settingsLost: false, stale: [] as string[], missing: [] as string[] };
  let disagreements: string[] = [];
  const hear = async (role: Testimony["role"], id: string): Promise<Testimony> => {
    const address = addressOf(role, id);
    const heard = present.find((each) => each.address === address);
    const silent = { role, id, holdings: undefined, revision: heard?.revision ?? 0, isMissing: true };
    if (heard === undefined) return silent;
    try {
      const answer = await ifUnderstood(initiator.ask(address, holdings, {}, { conversationId }));
      return { ...silent, holdings: answer, isMissing: false };
    } catch (error) {
      if (error instanceof PeerError || error instanceof Refusal) return silent;
      throw error;
    }
  };

  const { revision, now } = await recorder.replace(async (old, found) => {
    const sites = await Promise.all(
      (["project", "resource"] as const).flatMap((role) =>
        [...new Set([...request[`${role}s`], ...old[`${role}s`].map(({ id }) => id)])].flatMap((id) =>
          released.includes(addressOf(role, id)) ? [] : hear(role, id),
        ),
      ),
    );
    const missing = sites.filter(({ isMissing }) => isMissing).map(addressOfSite);
    const project = missing.find((address) => roleOf(address) === "project");
    const resource = sites.find(({ role, holdings }) => role === "resource" && holdings === undefined);
    if (project !== undefined && resource !== undefined)
      throw new Refusal(
        `neither ${project} nor ${addressOfSite(resource)} can say what the one holds of the other; start or revoke ${project}`,
      );

    const verdict = weighTestimony(old, sites, recorder.isCurrent);
    const believed = (role: Testimony["role"]) =>
      new Map(
        sites.flatMap((site) =>
          site.role === role ? [[site.id, verdict.dissent.has(addressOfSite(site)) ? {} : site.holdings] as const] : [],
        ),
      );
    // The seconds since 1970, so that two recoveries from the same backup give out different numbers.
    const leastAttempt = Math.floor(clock.now() / 1000);
    const evidence = { projects: believed("project"), resources: believed("resource"), leastAttempt };
    const { record, stale } = rebuildRecord(old, verdict, evidence);
    // A missing site may have seen one more.
    const revision = verdict.revision + Number(verdict.revision > 0 && missing.length > 0);
    const settingsLost = old.settings === undefined && revision > 0;
    const agreeing = stale.filter((address) => !verdict.dissent.has(address));
    report = { found, settingsLost, stale: agreeing, missing: missing.sort() };
    disagreements = [...verdict.dissent].map(
      ([address, claim]) => `${address} disagrees with the record and the other sites: it claims ${claim}`,
    );
    return {
      ...record,
      revision,
      settings: settingsLost ? request.settings : old.settings,
      policy: request.policy ?? old.policy,
      agreed: request.agreed ?? old.agreed,
      weights: request.weights ?? old.weights,
    };
  });
  return { ...report, revision, now, disagreements: unlessEmpty(disagreements) };
}
