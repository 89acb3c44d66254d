import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";

const digestOf = (text: string) => createHash("sha256").update(text).digest();

/** Why a request is refused, whatever its token. `hostNames` are the page's own, beside `localhost` and IP addresses. */
export function refusalOf(request: IncomingMessage, hostNames: readonly string[]): string | undefined {
  const { host = "", origin } = request.headers;
  const name = /^(?:\[([^\]]+)\]|([^:]+))(?::\d+)?$/.exec(host.toLowerCase())?.slice(1).join("") ?? "";
  // Another site can point a name of its own at this machine, but not an address.
  if (name !== "localhost" && isIP(name) === 0 && !hostNames.some((each) => each.toLowerCase() === name))
    return "This page does not go by that host name. --watch-host adds one.";
  if (
    origin !== undefined &&
    !["http", "https"].some((scheme) => origin.toLowerCase() === `${scheme}://${host.toLowerCase()}`)
  )
    return "This request comes from another site.";
  return undefined;
}

export function hasToken(request: IncomingMessage, url: URL, token: string): boolean {
  const given = /^Bearer (.+)$/.exec(request.headers.authorization ?? "")?.[1] ?? url.searchParams.get("token") ?? "";
  return timingSafeEqual(digestOf(given), digestOf(token));
}
