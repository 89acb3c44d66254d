// The live page of a standing market, which its monitor agent serves.
import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Runtime } from "../../agents/runtime/runtime.ts";
import { quote } from "../../base/text.ts";
import type { Controls } from "../../monitor/live/controls.ts";
import { Counts } from "../../monitor/live/counts.ts";
import type { LiveState } from "../../monitor/live/live-state.ts";
import { linesOf } from "../../monitor/log/file.ts";
import { parseEntry } from "../../monitor/log/message-log.ts";
import { requestNegotiation, requestStatus } from "../../monitor/operator.ts";
import { poll } from "../../monitor/poll.ts";
import { addressOf, addressOfIdentity } from "../../protocol/address.ts";
import { amend } from "../../protocol/messages/amendment.ts";
import type { Status } from "../../protocol/messages/directory.ts";
import type { Agenda } from "../../protocol/messages/negotiation.ts";
import { MONITOR_PORT, pageAddressOf, settingsOfRequest, type WatchFlags } from "../../run/live-page-options.ts";
import { MECHANISMS } from "../../run/mechanisms.ts";
import { describeResult, requireCommitted } from "../../run/outcome.ts";
import { servePage } from "../../web/operator/server.ts";
import { storedLinkIn, storeLink } from "../folder/page-link.ts";
import { agendaOf, type Members, rosterIn } from "../setup/roster.ts";

const REPLAYED_LOG_BYTES = 32 * 2 ** 20;
const WAIT_MS = 10_000;
/** An event waits for any negotiation before it, and then has its own. */
const LONGEST_EVENT_MS = 3_600_000;

/** Call it before any message reaches the board. The link lasts over restarts. */
export async function startLivePage(
  runtime: Runtime,
  liveState: LiveState,
  folder: string,
  flags: WatchFlags,
): Promise<void> {
  const logPath = join(folder, "messages.jsonl");
  for await (const { text } of existsSync(logPath) ? linesOf(logPath, { lastBytes: REPLAYED_LOG_BYTES }) : []) {
    const entry = parseEntry(text);
    if (entry !== undefined) liveState.take(entry);
  }
  // Prometheus would take replayed messages for new ones.
  liveState.counts = new Counts();
  const address = pageAddressOf(flags, MONITOR_PORT, storedLinkIn(folder).token);
  const { url } = await servePage(address, liveState, controlsOf(runtime, liveState, folder), [...MECHANISMS.keys()]);
  storeLink(folder, url, "the live page", runtime.log);

  poll(runtime, () => showStatus(runtime, liveState, rosterIn(folder)));
}

async function showStatus(runtime: Runtime, liveState: LiveState, { sites, released }: Members): Promise<void> {
  const status = await requestStatus(runtime, runtime.timing.timeoutMs, "page").catch(() => undefined);
  const isMember = ({ identity, present }: Status["agents"][number]) =>
    present || !("id" in identity && released.includes(addressOfIdentity(identity)));
  const expected = sites.map(({ role, id }) => ({ address: addressOf(role, id), role, id }));
  liveState.noteStatus(status && { ...status, agents: status.agents.filter(isMember) }, expected);
}

function controlsOf(runtime: Runtime, liveState: LiveState, folder: string): Controls {
  const open = async (request: Pick<Agenda, "settings" | "admit">) => {
    const agenda = { ...request, ...agendaOf(rosterIn(folder), WAIT_MS) };
    const outcome = await requestNegotiation(runtime, agenda, `negotiation-${randomUUID()}`, {});
    return `Revision ${requireCommitted(outcome, request.settings).revision} is committed.`;
  };
  return {
    negotiate: async (control) => open({ settings: settingsOfRequest(control, liveState.sections.search.settings) }),
    admit: async ({ project }) => {
      const waiting = liveState.sections.agents.filter((each) => each.waiting);
      if (!waiting.some(({ id }) => id === project)) throw new Error(`the project ${quote(project)} is not waiting`);
      return open({ admit: [addressOf("project", project)] });
    },
    capacity: async ({ resource, ...change }) => {
      const address = addressOf("resource", resource);
      if (!liveState.sections.agents.some((each) => each.address === address && each.present))
        throw new Error(`no agent of the resource ${quote(resource)} is present`);
      const options = { conversationId: `amend-${randomUUID()}`, timeoutMs: LONGEST_EVENT_MS };
      return describeResult(await runtime.initiator.ask(address, amend, change, options));
    },
  };
}
