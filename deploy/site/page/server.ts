// `entente agent project --watch` and `resource --watch`: the page of one site, which its own agent serves.
import { retract } from "../../../agents/runtime/event-submission.ts";
import type { Runtime } from "../../../agents/runtime/runtime.ts";
import { messageOf } from "../../../base/text.ts";
import type { Log } from "../../../protocol/roles/channel.ts";
import { pageAddressOf, type WatchFlags } from "../../../run/live-page-options.ts";
import { changedPartsOf } from "../../../web/server/changed-parts.ts";
import { formatPage } from "../../../web/server/page.ts";
import {
  outcomeReply,
  type Reply,
  type Routes,
  serveRoutes,
  streamReply,
  textReply,
} from "../../../web/server/page-server.ts";
import type { AgentPageState, Notice } from "../../../web/site/state.ts";
import { isAlive } from "../../folder/liveness.ts";
import { storedLinkIn, storeLink } from "../../folder/page-link.ts";
import { changeSiteNotes, noticesOf, readSiteNotes } from "../site-notes.ts";
import { Proposals, type ProposingSite } from "./proposals.ts";

const UPDATE_MS = 250;
const WITHDRAWN = "the site has withdrawn it";
const CUT_OFF = { text: "The agent is not connected to the market. It keeps trying." };

/** What one kind of page adds to what both have. */
export interface AgentPage<State extends AgentPageState> extends ProposingSite {
  readonly kind: "site" | "resource";
  readonly name: string;
  /** A part that has not changed is the same object as before. */
  state(): Omit<State, keyof AgentPageState>;
  notices?(): Notice[];
  /** An agent's message in the owner's words. */
  reword(text: string): string;
  routes(proposals: Proposals, outcome: (action: Promise<string>) => Promise<Reply>): Routes;
}

/** The page is served before the broker answers, to say so. Call the result once the agent is connected. */
export async function serveAgentPage<State extends AgentPageState>(
  page: AgentPage<State>,
  flags: WatchFlags,
  log: Log,
): Promise<(runtime: Runtime) => void> {
  let connected: Runtime | undefined;
  const routes = routesOf(page, (id) => connected && retract(connected, id, WITHDRAWN));
  // Several sites may run on one machine, so each takes a free port, and the same one after a restart.
  const { token, port = 0 } = storedLinkIn(page.folder);
  const { url } = await serveRoutes(pageAddressOf(flags, port, token), routes).catch((error: unknown) => {
    if (flags.watchAt !== undefined) throw error;
    log.warn({ port }, "the page's port is taken, so the page has a new link");
    // Whoever has that port may have been sent the old token.
    return serveRoutes(pageAddressOf(flags, 0), routes);
  });
  storeLink(page.folder, url, "the site's page", log);
  return (runtime) => {
    connected = runtime;
    runtime.beforeClosing(() => page.onEnd?.());
  };
}

function routesOf<State extends AgentPageState>(page: AgentPage<State>, withdraw: (id: string) => void): Routes {
  const { folder, kind, name } = page;
  const [html, proposals] = [formatPage(kind, null), new Proposals(page)];
  const outcome = (action: Promise<string>) => outcomeReply(action, (text) => page.reword(text));
  const done = (action: () => void) =>
    outcome(
      Promise.resolve()
        .then(action)
        .then(() => ""),
    );

  const [sameNotices, samePreview] = [unlessChanged<readonly Notice[]>(), unlessChanged<AgentPageState["preview"]>()];
  const state = (): Partial<AgentPageState> => {
    try {
      const [isConnected, notes] = [isAlive(folder), readSiteNotes(folder)];
      const own = page.state();
      const notices = [...(isConnected ? [] : [CUT_OFF]), ...noticesOf(notes), ...(page.notices?.() ?? [])];
      return {
        name,
        ...own,
        notices: sameNotices(notices.map((notice) => ({ ...notice, text: page.reword(notice.text) }))),
        preview: samePreview(proposals.preview),
        isBusy: proposals.isBusy,
        takesChanges: isConnected && notes.held === undefined,
      };
    } catch (error) {
      // The page keeps the rest of its last state.
      return { name, notices: sameNotices([{ text: messageOf(error) }]) };
    }
  };

  return {
    "GET /": () => textReply(html, "text/html"),
    "GET /events": () => streamReply(changedPartsOf(state), UPDATE_MS),
    "POST /preview-again": (_, query) => outcome(proposals.previewAgain(query.get("id") ?? "")),
    "POST /commit": (_, query) => outcome(proposals.commit(query.get("id") ?? "", query.get("remove") === "on")),
    "POST /discard": () => done(() => proposals.discard()),
    "POST /dismiss": () => done(() => changeSiteNotes(folder, { decided: undefined })),
    "POST /withdraw": () =>
      done(() => {
        const { held } = readSiteNotes(folder);
        if (held === undefined) throw new Error("no change waits for approval any more");
        if (!isAlive(folder)) throw new Error("the agent is not connected to the market");
        if (held.digests) changeSiteNotes(folder, { declined: { digests: held.digests, reason: WITHDRAWN } });
        withdraw(held.id);
      }),
    ...page.routes(proposals, outcome),
  };
}

/** Gives a function that returns its last argument again for one that is equal to it. */
export function unlessChanged<Value>(): (value: Value) => Value {
  let last: { value: Value; text: string } | undefined;
  return (value) => {
    const text = JSON.stringify(value);
    if (last?.text !== text) last = { value, text };
    return last.value;
  };
}
