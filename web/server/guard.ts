import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";

const digestOf = (text: string) => createHash("sha256").update(text).digest();

/** Why a request is refused, if it is. `hostNames` are those that the page goes by, beside `localhost` and IP addresses. */
export function refusalOf(
  request: IncomingMessage,
  url: URL,
  token: string,
  hostNames: readonly string[],
): [status: number, reason: string] | undefined {
  const { host = "", origin, authorization } = request.headers;
  const name = /^(?:\[([^\]]+)\]|([^:]+))(?::\d+)?$/.exec(host.toLowerCase())?.slice(1).join("") ?? "";
  // Another site can point a name of its own at this machine, but not an address.
  if (name !== "localhost" && isIP(name) === 0 && !hostNames.some((each) => each.toLowerCase() === name))
    return [403, "This page does not go by that host name. --watch-host adds one."];
  if (
    origin !== undefined &&
    !["http", "https"].some((scheme) => origin.toLowerCase() === `${scheme}://${host.toLowerCase()}`)
  )
    return [403, "This request comes from another site."];
  const given = /^Bearer (.+)$/.exec(authorization ?? "")?.[1] ?? url.searchParams.get("token") ?? "";
  if (!timingSafeEqual(digestOf(given), digestOf(token)))
    return [
      401,
      "This page needs its token. Open the whole link, which the command has printed or which is in page.url in the agent's folder.",
    ];
  return undefined;
}
