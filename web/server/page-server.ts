// What the servers of all pages share: the guard before every route, the headers, request bodies and streams of updates.
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type * as z from "zod";
import { InputError } from "../../base/errors.ts";
import { messageOf } from "../../base/text.ts";
import { describeMismatch } from "../../protocol/codec.ts";
import { hasToken, refusalOf } from "./guard.ts";
import { ONE_TIME_PARAMETER, ONE_TIME_ROUTE, OneTimeTokens } from "./one-time-links.ts";

const LARGEST_JSON_BYTES = 10_000;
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
  /** The option that sets the address, for an error message; by default `--watch-at`. */
  readonly option?: string;
}

export interface PageServer {
  /** With the token. */
  readonly url: string;
  close(): void;
}

/** Its message is for the user, and is sent with this status. */
export class RequestError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export type Reply = (response: ServerResponse) => void;
/** By method and path, such as `GET /events`. */
export type Routes = Readonly<
  Record<string, (request: IncomingMessage, query: URLSearchParams) => Reply | Promise<Reply>>
>;

export async function serveRoutes(
  { host, port, hostNames, token, option = "--watch-at" }: PageAddress,
  routes: Routes,
): Promise<PageServer> {
  const oneTime = new OneTimeTokens();
  const allRoutes: Routes = { ...routes, [`POST /${ONE_TIME_ROUTE}`]: () => textReply(oneTime.create()) };
  const replyTo = async (request: IncomingMessage): Promise<Reply> => {
    const url = new URL(request.url ?? "/", "http://localhost");
    const refusal = refusalOf(request, [host, ...hostNames]);
    if (refusal !== undefined) throw new RequestError(403, refusal);
    const once = url.searchParams.get(ONE_TIME_PARAMETER);
    // The browser goes on with the lasting link, so a reload and a second tab work.
    if (once !== null && oneTime.redeem(once))
      return (response) => response.writeHead(303, { ...HEADERS, location: `?token=${token}` }).end();
    if (!hasToken(request, url, token))
      throw new RequestError(
        401,
        `${once === null ? "This page needs its token" : "This link has been used, or is too old"}. Open the whole link, which the command has printed or which is in page.url in the agent's folder.`,
      );
    const route = allRoutes[`${request.method} ${url.pathname}`];
    if (route === undefined) throw new RequestError(404, "There is no such route.");
    return route(request, url.searchParams);
  };
  const server = createServer((request, response) =>
    replyTo(request)
      .then((reply) => reply(response))
      .catch((error: unknown) => {
        const { status, message } =
          error instanceof RequestError ? error : { status: 400, message: "The request is malformed." };
        textReply(message, "text/plain", status)(response);
      }),
  );
  await once(server.listen(port, host), "listening").catch((error: unknown) => {
    throw new InputError(option, undefined, `cannot serve the page at ${host}:${port}: ${messageOf(error)}`);
  });
  const shown = ["0.0.0.0", "::"].includes(host) ? "127.0.0.1" : host.includes(":") ? `[${host}]` : host;
  return {
    url: `http://${shown}:${(server.address() as AddressInfo).port}/?token=${token}`,
    close: () => server.close().closeAllConnections(),
  };
}

export function textReply(body: string, type = "text/plain", status = 200): Reply {
  return (response) => {
    if (!response.headersSent) response.writeHead(status, { ...HEADERS, "content-type": `${type}; charset=utf-8` });
    response.end(body);
  };
}

export const jsonReply = (value: unknown) => textReply(JSON.stringify(value), "application/json");

/** The action's message for the user, or with status 409 the reason why it failed. */
export async function outcomeReply(action: Promise<string>, reword = (text: string) => text): Promise<Reply> {
  try {
    return textReply(reword(await action));
  } catch (error) {
    throw new RequestError(409, reword(messageOf(error)));
  }
}

/** The browser saves it, and never shows it as a page of this origin. */
export function downloadReply(name: string, contents: string | Uint8Array): Reply {
  const encoded = Buffer.from(name).toString("hex").replace(/../g, "%$&");
  const headers = {
    "content-type": "application/octet-stream",
    "content-disposition": `attachment; filename*=UTF-8''${encoded}`,
  };
  return (response) => response.writeHead(200, { ...HEADERS, ...headers }).end(contents);
}

/** Server-sent events. `read` gives what is new, if anything is. */
export function streamReply(read: () => object | undefined, everyMs: number): Reply {
  return (response) => {
    const push = () => {
      // A reader that has fallen behind gets the latest state when it can take more.
      const update = response.writableNeedDrain ? undefined : read();
      if (update !== undefined) response.write(`data: ${JSON.stringify(update)}\n\n`);
    };
    response.writeHead(200, { ...HEADERS, "content-type": "text/event-stream" }).write("retry: 1000\n\n");
    const timer = setInterval(push, everyMs);
    response.on("close", () => clearInterval(timer));
    push();
  };
}

export async function readBody(request: IncomingMessage, mostBytes: number, tooLarge: string): Promise<Buffer> {
  if (Number(request.headers["content-length"]) > mostBytes) throw new RequestError(413, tooLarge);
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    bytes += chunk.length;
    if (bytes > mostBytes) throw new RequestError(413, tooLarge);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function readJsonBody<Output>(request: IncomingMessage, schema: z.ZodType<Output>): Promise<Output> {
  if (!request.headers["content-type"]?.startsWith("application/json"))
    throw new RequestError(415, "The request must be JSON.");
  const body = await readBody(request, LARGEST_JSON_BYTES, "The request is too large.");
  const result = schema.safeParse(JSON.parse(body.toString()));
  if (!result.success) throw new RequestError(400, `The request is wrong in ${describeMismatch(result.error)}`);
  return result.data;
}
