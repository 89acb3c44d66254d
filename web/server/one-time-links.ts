// Other users of a machine can read a program's arguments, so a browser is started with a link that works once.
import { randomBytes } from "node:crypto";

const VALID_MS = 120_000;
export const ONE_TIME_ROUTE = "one-time-link";
export const ONE_TIME_PARAMETER = "once";

export class OneTimeTokens {
  private readonly expiries = new Map<string, number>();

  create(): string {
    const token = randomBytes(24).toString("base64url");
    this.expiries.set(token, Date.now() + VALID_MS);
    return token;
  }

  redeem(token: string): boolean {
    const expiry = this.expiries.get(token) ?? 0;
    this.expiries.delete(token);
    return Date.now() < expiry;
  }
}

/** Asks the server of a page's lasting link. */
export async function oneTimeLinkOf(link: string): Promise<string> {
  const { origin, search } = new URL(link);
  const response = await fetch(`${origin}/${ONE_TIME_ROUTE}${search}`, { method: "POST" });
  if (!response.ok) throw new Error(await response.text());
  return `${origin}/?${ONE_TIME_PARAMETER}=${await response.text()}`;
}
