// Serves the live page, its stream of updates, the metrics, and the operator's controls.
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { InputError } from "../../model/errors.ts";
import type { SlotFormat } from "../../model/slot-format.ts";
import { messageOf } from "../../model/text.ts";
import { describeMismatch } from "../../protocol/codec.ts";
import { formatPage } from "../page.ts";
import { type ControlRequests, type Controls, controlSchemasIn } from "./controls.ts";
import { refusalOf } from "./guard.ts";
import type { LiveState } from "./live-state.ts";
import { formatMetrics, METRICS_TYPE } from "./metrics.ts";

const UPDATE_MS = 250;
/** A browser on the same machine draws each update on the cores that the search needs. */
const UPDATE_IN_SEARCH_MS = 1500;
const LARGEST_REQUEST_BYTES = 10_000;
const HEADERS = {
  "cache-control": "no-store",
  "content-security-policy": "frame-ancestors 'none'",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
};

export interface PageAddress {
  readonly host: string;
  readonly port: number;
  readonly hostNames: readonly string[];
  readonly token: string;
}

interface LivePage {
  /** With the token. */
  readonly url: string;
  close(): void;
}

export async function servePage(
  { host, port, hostNames, token }: PageAddress,
  liveState: LiveState,
  controls: Controls,
  mechanisms: readonly string[],
): Promise<LivePage> {
  const { format } = liveState;
  const page = formatPage("live", { mechanisms, calendar: format.calendar });
  const controlNames = Object.keys(controlSchemasIn(format.calendar));
  const route = async (request: IncomingMessage, response: ServerResponse) => {
    const url = new URL(request.url ?? "/", "http://localhost");
    const name = controlNames.find((each) => url.pathname === `/${each}`) as keyof ControlRequests | undefined;
    const refusal = refusalOf(request, url, token, [host, ...hostNames]);
    if (refusal !== undefined) send(response, ...refusal);
    else if (request.method === "GET" && url.pathname === "/") send(response, 200, page, "text/html");
    else if (request.method === "GET" && url.pathname === "/events") stream(response, liveState);
    else if (request.method === "GET" && url.pathname === "/metrics")
      send(response, 200, formatMetrics(liveState), METRICS_TYPE);
    else if (request.method === "POST" && name !== undefined)
      send(response, ...(await handleControl(name, request, controls, format)));
    else send(response, 404, "There is no such route.");
  };
  const server = createServer((request, response) =>
    route(request, response).catch(() => send(response, 400, "The request is malformed.")),
  );
  await once(server.listen(port, host), "listening").catch((error: unknown) => {
    throw new InputError("--watch-at", undefined, `cannot serve the page at ${host}:${port}: ${messageOf(error)}`);
  });
  const shown = ["0.0.0.0", "::"].includes(host) ? "127.0.0.1" : host.includes(":") ? `[${host}]` : host;
  return {
    url: `http://${shown}:${(server.address() as AddressInfo).port}/?token=${token}`,
    close: () => server.close().closeAllConnections(),
  };
}

function send(response: ServerResponse, status: number, body: string, type = "text/plain"): void {
  if (!response.headersSent) response.writeHead(status, { ...HEADERS, "content-type": `${type}; charset=utf-8` });
  response.end(body);
}

function stream(response: ServerResponse, liveState: LiveState): void {
  const read = liveState.reader();
  let nextPushAt = 0;
  const push = () => {
    const isSearching = liveState.sections.market?.negotiating;
    // A reader that has fallen behind gets the latest state when it can take more.
    if (response.writableNeedDrain || (isSearching && performance.now() < nextPushAt)) return;
    const update = read();
    if (update === undefined) return;
    response.write(`data: ${JSON.stringify(update)}\n\n`);
    nextPushAt = isSearching ? performance.now() + UPDATE_IN_SEARCH_MS : 0;
  };
  response.writeHead(200, { ...HEADERS, "content-type": "text/event-stream" }).write("retry: 1000\n\n");
  const timer = setInterval(push, UPDATE_MS);
  response.on("close", () => clearInterval(timer));
  push();
}

async function handleControl<Name extends keyof ControlRequests>(
  name: Name,
  request: IncomingMessage,
  controls: Controls,
  format: SlotFormat,
): Promise<[number, string]> {
  if (!request.headers["content-type"]?.startsWith("application/json")) return [415, "The request must be JSON."];
  let body = "";
  for await (const chunk of request.setEncoding("utf8")) {
    body += chunk;
    if (body.length > LARGEST_REQUEST_BYTES) return [413, "The request is too large."];
  }
  const control = controlSchemasIn(format.calendar)[name].safeParse(JSON.parse(body));
  if (!control.success) return [400, `The request is wrong in ${describeMismatch(control.error)}`];
  return controls[name](control.data as ControlRequests[Name]).then(
    (news) => [200, format.withDates(news)],
    (error: unknown) => [409, format.withDates(messageOf(error))],
  );
}
