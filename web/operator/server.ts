// Serves the operator's page, its stream of updates, the metrics, and the operator's controls.
import type { IncomingMessage } from "node:http";
import type * as z from "zod";
import { InputError } from "../../base/errors.ts";
import { messageOf } from "../../base/text.ts";
import { type ControlRequests, type Controls, controlSchemasIn } from "../../monitor/live/controls.ts";
import type { LiveState } from "../../monitor/live/live-state.ts";
import { formatMetrics, METRICS_TYPE } from "../../monitor/live/metrics.ts";
import { OBJECTIVES } from "../../protocol/messages/negotiation.ts";
import { changedPartsOf } from "../server/changed-parts.ts";
import { formatPage } from "../server/page.ts";
import {
  jsonReply,
  type PageAddress,
  type PageServer,
  type Reply,
  RequestError,
  readJsonBody,
  serveRoutes,
  streamReply,
  textReply,
} from "../server/page-server.ts";

export type { PageAddress };

const UPDATE_MS = 250;
/** A browser on the same machine draws each update on the cores that the search needs. */
const UPDATE_IN_SEARCH_MS = 1500;

/** `controls` gives those that this market has, or throws why none can be used now. */
export function servePage(
  address: PageAddress,
  liveState: LiveState,
  controls: () => Partial<Controls>,
  mechanisms: readonly string[],
): Promise<PageServer> {
  const { format } = liveState;
  const page = formatPage("live", { mechanisms, objectives: OBJECTIVES, calendar: format.calendar });
  const schemas: { [Name in keyof Controls]: z.ZodType<ControlRequests[Name]> } = controlSchemasIn(format.calendar);
  const routeOf =
    <Name extends keyof Controls>(name: Name) =>
    async (request: IncomingMessage) => {
      const content = await readJsonBody(request, schemas[name]);
      try {
        const control: Controls[Name] | undefined = controls()[name];
        if (control === undefined) throw new Error("only a standing market can do this");
        const answer = await control(content);
        if (typeof answer === "string") return textReply(format.withDates(answer));
        return "held" in answer ? textReply(answer.held, "text/plain", 202) : jsonReply(answer.file);
      } catch (error) {
        throw new RequestError(409, format.withDates(error instanceof InputError ? error.detail : messageOf(error)));
      }
    };
  const names = Object.keys(schemas) as (keyof Controls)[];
  return serveRoutes(address, {
    "GET /": () => textReply(page, "text/html"),
    "GET /events": () => updatesOf(liveState),
    "GET /metrics": () => textReply(formatMetrics(liveState), METRICS_TYPE),
    ...Object.fromEntries(names.map((name) => [`POST /${name}`, routeOf(name)])),
  });
}

function updatesOf(liveState: LiveState): Reply {
  const [changedSections, newLines] = [changedPartsOf(() => liveState.sections), liveState.lineReader()];
  let nextPushAt: number | undefined;
  return streamReply(() => {
    const isSearching = liveState.sections.market?.negotiating;
    if (isSearching && performance.now() < (nextPushAt ?? 0)) return undefined;
    const [sections, lines] = [changedSections(), newLines()];
    if (sections === undefined && lines.length === 0) return undefined;
    // The first update has all lines that are kept, which a page that connects again has partly seen.
    const isFirst = nextPushAt === undefined || undefined;
    nextPushAt = isSearching ? performance.now() + UPDATE_IN_SEARCH_MS : 0;
    return { ...sections, isFirst, lines: lines.length > 0 ? lines : undefined };
  }, UPDATE_MS);
}
