// `entente recover`: the mediator asks every site what it holds, and writes the record anew.
import type { Runtime } from "../agents/runtime/runtime.ts";
import { addressOf, roleOf } from "../protocol/address.ts";
import { holdings, type RecoveryReport, type RecoveryRequest } from "../protocol/messages/recovery.ts";
import { NotUnderstoodError, PeerError, Refusal } from "../protocol/roles/interaction.ts";
import { rebuildRecord } from "./commit/rebuild-record.ts";
import type { Recorder } from "./commit/recorder.ts";

export async function recoverRecord(
  { initiator, clock }: Runtime,
  recorder: Recorder,
  request: RecoveryRequest,
  conversationId: string,
): Promise<RecoveryReport> {
  const { released, present = [] } = request;
  let report = { found: 0, settingsLost: false, stale: [] as string[], missing: [] as string[] };
  const { revision, now } = await recorder.replace(async (old, found) => {
    const missing: string[] = [];
    const silent: string[] = [];
    const ask = async (address: string) => {
      try {
        if (present.some((each) => each.address === address))
          return await initiator.ask(address, holdings, {}, { conversationId });
        missing.push(address);
      } catch (error) {
        if (!(error instanceof PeerError || error instanceof Refusal)) throw error;
        if (!(error instanceof NotUnderstoodError)) missing.push(address);
      }
      silent.push(address);
      return undefined;
    };
    const askAll = async (
      role: "project" | "resource",
      named: readonly string[],
      recorded: readonly { id: string }[],
    ) => {
      const ids = [...new Set([...named, ...recorded.map(({ id }) => id)])].filter(
        (id) => !released.includes(addressOf(role, id)),
      );
      return new Map(await Promise.all(ids.map(async (id) => [id, await ask(addressOf(role, id))] as const)));
    };
    const [projects, resources] = await Promise.all([
      askAll("project", request.projects, old.projects),
      askAll("resource", request.resources, old.resources),
    ]);
    const project = missing.find((address) => roleOf(address) === "project");
    const resource = silent.find((address) => roleOf(address) === "resource");
    if (project !== undefined && resource !== undefined)
      throw new Refusal(
        `neither ${project} nor ${resource} can say what the one holds of the other; start or revoke ${project}`,
      );

    // The seconds since 1970, so that two recoveries from the same backup give out different numbers.
    const leastAttempt = Math.floor(clock.now() / 1000);
    const { record, stale } = rebuildRecord(old, { projects, resources, leastAttempt });
    // An outside agent may tell its revision only in its heartbeat. A missing one may have seen one more.
    const heard = Math.max(
      record.revision,
      ...present.flatMap((each) => (silent.includes(each.address) ? each.revision : [])),
    );
    const revision = heard > 0 && missing.length > 0 ? heard + 1 : heard;
    const settingsLost = old.settings === undefined && revision > 0;
    report = { found, settingsLost, stale, missing: missing.sort() };
    return {
      ...record,
      revision,
      settings: settingsLost ? request.settings : old.settings,
      policy: request.policy ?? old.policy,
      agreed: request.agreed ?? old.agreed,
    };
  });
  return { ...report, revision, now };
}
