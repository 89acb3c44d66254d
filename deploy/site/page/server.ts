// `entente agent project --watch`: the page of one site, which its own agent serves.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import type { Runtime } from "../../../agents/runtime/runtime.ts";
import { SlotFormat } from "../../../model/time/slots/slot-format.ts";
import { pageAddressOf, type WatchFlags } from "../../../run/live-page-options.ts";
import { changedPartsOf } from "../../../web/server/changed-parts.ts";
import { formatPage } from "../../../web/server/page.ts";
import {
  downloadReply,
  jsonReply,
  outcomeReply,
  RequestError,
  type Routes,
  readJsonBody,
  serveRoutes,
  streamReply,
  textReply,
} from "../../../web/server/page-server.ts";
import { readUpload } from "../../../web/server/upload.ts";
import type { SiteState } from "../../../web/site/state.ts";
import { progressSchema } from "../../../web/site/state.ts";
import { calendarIn } from "../../folder/calendar-file.ts";
import { storedLinkIn, storeLink } from "../../folder/page-link.ts";
import { FolderView } from "./folder-view.ts";
import type { PlanDraft } from "./plan-draft.ts";
import { Proposals } from "./proposals.ts";

const UPDATE_MS = 250;

export async function startSitePage(
  runtime: Runtime,
  name: string,
  draft: PlanDraft,
  flags: WatchFlags,
): Promise<Proposals> {
  const { folder } = draft;
  const view = new FolderView(folder);
  const proposals = new Proposals(folder, view, draft);
  const routes = routesOf(name, draft, view, proposals);
  // Several sites may run on one machine, so each takes a free port, and the same one after a restart.
  const { token, port = 0 } = storedLinkIn(folder);
  const { url } = await serveRoutes(pageAddressOf(flags, port, token), routes).catch((error: unknown) => {
    if (flags.watchAt !== undefined) throw error;
    runtime.log.warn({ port }, "the page's port is taken, so the page has a new link");
    // Whoever has that port may have been sent the old token.
    return serveRoutes(pageAddressOf(flags, 0), routes);
  });
  storeLink(folder, url, "the site's page", runtime.log);
  runtime.beforeClosing(() => proposals.discard());
  return proposals;
}

function routesOf(name: string, { folder, planPath }: PlanDraft, view: FolderView, proposals: Proposals): Routes {
  const page = formatPage("site", null);
  const state = (): SiteState => ({
    name,
    planFile: basename(planPath),
    ...view.current(),
    preview: proposals.preview,
    isBusy: proposals.isBusy,
  });
  const withDates = (text: string) => new SlotFormat(calendarIn(folder)).withDates(text);
  const outcome = (action: Promise<string>) => outcomeReply(action, withDates);
  return {
    "GET /": () => textReply(page, "text/html"),
    "GET /events": () => streamReply(changedPartsOf(state), UPDATE_MS),
    "GET /changes": (_, query) => jsonReply(view.changesOf(Number(query.get("revision"))) ?? null),
    "GET /download": (_, query) => {
      const path = view.files().get(query.get("name") ?? "");
      if (path === undefined) throw new RequestError(404, "The site has no such file.");
      return downloadReply(basename(path), readFileSync(path));
    },
    "POST /preview-progress": async (request) =>
      outcome(proposals.previewProgress(await readJsonBody(request, progressSchema))),
    "POST /preview-plan": async (request, query) => outcome(proposals.previewPlan(await readUpload(request, query))),
    "POST /commit": (_, query) => outcome(proposals.commit(query.get("id") ?? "")),
    "POST /discard": () => {
      if (proposals.isBusy) throw new RequestError(409, "An earlier request is still being negotiated.");
      proposals.discard();
      return textReply("");
    },
  };
}
