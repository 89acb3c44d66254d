// Serves the live page, its stream of updates, and the operator's orders.
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { InputError } from "../../model/errors.ts";
import { messageOf } from "../../model/text.ts";
import { describeMismatch } from "../../protocol/codec.ts";
import { formatPage } from "../page.ts";
import type { Board } from "./board.ts";
import { type Controls, ORDERS, type Orders } from "./controls.ts";
import { refusalOf } from "./guard.ts";

const UPDATE_MS = 250;
/** A browser on the same machine draws each update on the cores that the search needs. */
const UPDATE_IN_SEARCH_MS = 1500;
const LARGEST_ORDER_BYTES = 10_000;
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
  board: Board,
  controls: Controls,
  mechanisms: readonly string[],
): Promise<LivePage> {
  const page = formatPage("live", { mechanisms });
  const route = async (request: IncomingMessage, response: ServerResponse) => {
    const url = new URL(request.url ?? "/", "http://localhost");
    const name = Object.keys(ORDERS).find((each) => url.pathname === `/${each}`) as keyof Orders | undefined;
    const refusal = refusalOf(request, url, token, [host, ...hostNames]);
    if (refusal !== undefined) send(response, ...refusal);
    else if (request.method === "GET" && url.pathname === "/") send(response, 200, page, "text/html");
    else if (request.method === "GET" && url.pathname === "/events") stream(response, board);
    else if (request.method === "POST" && name !== undefined) send(response, ...(await obey(name, request, controls)));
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

function stream(response: ServerResponse, board: Board): void {
  const read = board.reader();
  let restsUntil = 0;
  const push = () => {
    const isSearching = board.sections.market?.negotiating;
    // A reader that has fallen behind gets the latest state when it can take more.
    if (response.writableNeedDrain || (isSearching && performance.now() < restsUntil)) return;
    const update = read();
    if (update === undefined) return;
    response.write(`data: ${JSON.stringify(update)}\n\n`);
    restsUntil = isSearching ? performance.now() + UPDATE_IN_SEARCH_MS : 0;
  };
  response.writeHead(200, { ...HEADERS, "content-type": "text/event-stream" }).write("retry: 1000\n\n");
  const timer = setInterval(push, UPDATE_MS);
  response.on("close", () => clearInterval(timer));
  push();
}

async function obey<Name extends keyof Orders>(
  name: Name,
  request: IncomingMessage,
  controls: Controls,
): Promise<[number, string]> {
  if (!request.headers["content-type"]?.startsWith("application/json")) return [415, "An order is JSON."];
  let body = "";
  for await (const chunk of request.setEncoding("utf8")) {
    body += chunk;
    if (body.length > LARGEST_ORDER_BYTES) return [413, "The order is too large."];
  }
  const order = ORDERS[name].safeParse(JSON.parse(body));
  if (!order.success) return [400, `The order is wrong in ${describeMismatch(order.error)}`];
  return controls[name](order.data as Orders[Name]).then(
    (news) => [200, news],
    (error: unknown) => [409, messageOf(error)],
  );
}
