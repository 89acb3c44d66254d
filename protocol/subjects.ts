/** Who sends to whom. The broker lets an agent publish only under its own `from`, so the route proves the sender. */
export interface Route {
  readonly from: string;
  readonly to: string;
  /** True for the non-binding messages of a search. They have their own subjects, so observers can skip them. */
  readonly tentative: boolean;
  /** The name of a header that instructs the broker, if the message has one. Such a message is dropped. */
  readonly serverHeader?: string;
}

const TENTATIVE = "search";

/** `from` and `to` may be `*`, in a subscription or a permission. */
export function subjectOf(market: string, { from, to, tentative }: Route): string {
  return `entente.${market}.${from}.${to}${tentative ? `.${TENTATIVE}` : ""}`;
}

export function subjectsBetween(market: string, from: string, to: string): string[] {
  return [false, true].map((tentative) => subjectOf(market, { from, to, tentative }));
}

export function routeOf(subject: string): Route {
  const [, , from = "", to = "", last] = subject.split(".");
  return { from, to, tentative: last === TENTATIVE };
}
