// Serves the live page, its stream of updates, the metrics, and the operator's controls.
import type { IncomingMessage } from "node:http";
import type * as z from "zod";
import { type Controls, controlSchemasIn } from "../../monitor/live/controls.ts";
import type { LiveState } from "../../monitor/live/live-state.ts";
import { formatMetrics, METRICS_TYPE } from "../../monitor/live/metrics.ts";
import { OBJECTIVES } from "../../protocol/messages/negotiation.ts";
import { changedPartsOf } from "../server/changed-parts.ts";
import { formatPage } from "../server/page.ts";
import {
  outcomeReply,
  type PageAddress,
  type PageServer,
  type Reply,
  readJsonBody,
  serveRoutes,
  streamReply,
  textReply,
} from "../server/page-server.ts";

export type { PageAddress };

const UPDATE_MS = 250;
/** A browser on the same machine draws each update on the cores that the search needs. */
const UPDATE_IN_SEARCH_MS = 1500;

export function servePage(
  address: PageAddress,
  liveState: LiveState,
  controls: Controls,
  mechanisms: readonly string[],
): Promise<PageServer> {
  const { format } = liveState;
  const page = formatPage("live", { mechanisms, objectives: OBJECTIVES, calendar: format.calendar });
  const schemas = controlSchemasIn(format.calendar);
  const control =
    <Control>(schema: z.ZodType<Control>, act: (control: Control) => Promise<string>) =>
    async (request: IncomingMessage) =>
      outcomeReply(act(await readJsonBody(request, schema)), (text) => format.withDates(text));
  return serveRoutes(address, {
    "GET /": () => textReply(page, "text/html"),
    "GET /events": () => updatesOf(liveState),
    "GET /metrics": () => textReply(formatMetrics(liveState), METRICS_TYPE),
    "POST /negotiate": control(schemas.negotiate, controls.negotiate),
    "POST /capacity": control(schemas.capacity, controls.capacity),
    "POST /admit": control(schemas.admit, controls.admit),
  });
}

function updatesOf(liveState: LiveState): Reply {
  const [changedSections, newLines] = [changedPartsOf(() => liveState.sections), liveState.lineReader()];
  let nextPushAt = 0;
  return streamReply(() => {
    const isSearching = liveState.sections.market?.negotiating;
    if (isSearching && performance.now() < nextPushAt) return undefined;
    const [sections, lines] = [changedSections(), newLines()];
    if (sections === undefined && lines.length === 0) return undefined;
    nextPushAt = isSearching ? performance.now() + UPDATE_IN_SEARCH_MS : 0;
    return { ...sections, lines: lines.length > 0 ? lines : undefined };
  }, UPDATE_MS);
}
