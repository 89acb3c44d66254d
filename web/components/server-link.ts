// A page's requests to its server, each with the token of the page's link.

const token = new URLSearchParams(location.search).get("token") ?? "";

type Query = Readonly<Record<string, string>>;

export const urlOf = (route: string, query: Query = {}) => `${route}?${new URLSearchParams({ ...query, token })}`;

/** The request has not reached the server, or its answer has not come back. */
export class NoAnswer extends Error {}

async function send(route: string, query: Query, request: RequestInit): Promise<string> {
  const unanswered = () => Promise.reject(new NoAnswer("Entente does not answer."));
  const response = await fetch(urlOf(route, query), { ...request, referrerPolicy: "origin" }).catch(unanswered);
  const text = await response.text().catch(unanswered);
  if (!response.ok) throw new Error(text);
  return text;
}

/** These two reject with a message for the user. */
export function post(route: string, query: Query = {}, file?: File): Promise<string> {
  return send(route, query, { method: "POST", body: file });
}

export function postJson(route: string, content: object): Promise<string> {
  const headers = { "content-type": "application/json" };
  return send(route, {}, { method: "POST", headers, body: JSON.stringify(content) });
}

/** The first update has the whole state, and each later one the parts that have changed. */
export function followState<State extends object>(
  onUpdate: (state: State, changed: Partial<State>) => void,
  onConnection: (connection: "open" | "lost" | "refused") => void,
): void {
  const events = new EventSource(urlOf("events"));
  let state = {} as State;
  events.addEventListener("open", () => onConnection("open"));
  events.addEventListener("error", () => onConnection(events.readyState === EventSource.CLOSED ? "refused" : "lost"));
  events.addEventListener("message", ({ data }) => {
    const changed = JSON.parse(data) as Partial<State>;
    state = { ...state, ...changed };
    onUpdate(state, changed);
  });
}
