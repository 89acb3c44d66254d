// Keeps the projects' copies of the register up to date: the monitor's agent sends it, and each project takes the changes.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Runtime } from "../../agents/runtime/runtime.ts";
import { quote } from "../../base/text.ts";
import { readTextFile } from "../../formats/text/text-file.ts";
import { requestStatus } from "../../monitor/operator.ts";
import { poll } from "../../monitor/poll.ts";
import { addressOfIdentity } from "../../protocol/address.ts";
import { sharedResources } from "../../protocol/messages/shared-resources.ts";
import { PeerTimeoutError } from "../../protocol/roles/interaction.ts";
import { OWNER_ONLY, replaceFile } from "../../run/output/durable-file.ts";
import { RECEIVED_REGISTER, RESOURCES_FILE } from "../setup/invitation.ts";
import { parseRegister, registerPathIn, registerWithEntries, registerWithout } from "../setup/register.ts";
import { hasRoster, ROSTER_VERSION, readRoster } from "../setup/roster.ts";

/** A site may have been restored from a backup, or have refused the register, so it is sent again after this long. */
const REPEAT_HEARTBEATS = 600;
const CONVERSATION = "shared-resources";

export function sendRegister(runtime: Runtime, monitorFolder: string): void {
  const { initiator, clock, timing, log } = runtime;
  const path = registerPathIn(dirname(resolve(monitorFolder)));
  /** By the site's key. */
  const sent = new Map<string, { register: string; at: number }>();
  const send = async () => {
    if (!runtime.serving || !existsSync(path) || !hasRoster(monitorFolder)) return;
    const [{ version, sites }, whole] = [readRoster(monitorFolder), readTextFile(path).text];
    const lacking = (register: string) =>
      sites.filter(({ role, publicKey }) => {
        const last = sent.get(publicKey);
        const hasIt = last?.register === register && clock.now() < last.at + REPEAT_HEARTBEATS * timing.heartbeatMs;
        return role === "project" && !hasIt;
      });
    // The broker's users of an earlier version do not let the monitor reach a project.
    if (lacking(whole).length === 0 || version < ROSTER_VERSION) return;
    const status = await requestStatus(runtime, timing.timeoutMs, `status-${CONVERSATION}`).catch(() => undefined);
    if (status?.revision === undefined) return;
    const agents = new Map(status.agents.map((agent) => [addressOfIdentity(agent.identity), agent]));
    // A plan that needs a resource is refused until that is in the standing plan.
    const outside = sites.filter((site) => site.role === "resource" && !agents.get(addressOfIdentity(site))?.revision);
    const register = status.revision > 0 && outside.length > 0 ? registerWithout(whole, outside) : whole;
    for (const site of lacking(register).filter((each) => agents.get(addressOfIdentity(each))?.present)) {
      sent.set(site.publicKey, { register, at: clock.now() });
      initiator
        .ask(addressOfIdentity(site), sharedResources, { register }, { conversationId: CONVERSATION, tentative: true })
        .catch((error: unknown) => error instanceof PeerTimeoutError && sent.delete(site.publicKey));
    }
  };
  poll(runtime, () => send().catch((error: unknown) => log.error({ err: error }, "cannot send the register")));
}

/** Takes only the entries that are new or have changed since the last time, so the site's own edits of others stay. */
export function receiveRegister(runtime: Runtime, folder: string, files: readonly string[]): void {
  const [path, receivedPath] = [resolve(folder, RESOURCES_FILE), join(folder, RECEIVED_REGISTER)];
  runtime.responder.answer(sharedResources, ({ register }) => {
    if (!files.some((file) => resolve(file) === path)) return {};
    const own = parseRegister(readTextFile(path).text);
    const received = existsSync(receivedPath) ? parseRegister(readTextFile(receivedPath).text) : undefined;
    const news = parseRegister(register).resources.filter((resource) =>
      received === undefined
        ? !own.resources.some(({ id }) => id === resource.id)
        : !received.resources.some((each) => isDeepStrictEqual(each, resource)),
    );
    if (news.length > 0) {
      replaceFile(path, registerWithEntries(own, news), OWNER_ONLY);
      runtime.log.warn({}, `the market's register has a new entry for ${news.map(({ id }) => quote(id)).join(", ")}`);
    }
    if (received === undefined || news.length > 0)
      replaceFile(receivedPath, received ? registerWithEntries(received, news) : register, OWNER_ONLY);
    return {};
  });
}
