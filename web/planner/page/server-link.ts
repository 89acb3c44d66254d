// The page's requests to its server, each with the token of the page's link.

const token = new URLSearchParams(location.search).get("token") ?? "";

type Query = Readonly<Record<string, string>>;

export const urlOf = (route: string, query: Query = {}) => `${route}?${new URLSearchParams({ ...query, token })}`;

async function send(route: string, query: Query, request: RequestInit): Promise<string> {
  const response = await fetch(urlOf(route, query), request).catch(() => {
    throw new Error("Entente does not answer.");
  });
  const text = await response.text();
  if (!response.ok) throw new Error(text);
  return text;
}

/** These three reject with a message for the user. */
export async function fetchJson<Answer>(route: string, query: Query): Promise<Answer> {
  return JSON.parse(await send(route, query, {})) as Answer;
}

export function post(route: string, query: Query = {}, file?: File): Promise<string> {
  return send(route, query, { method: "POST", body: file });
}

export function postJson(route: string, content: object): Promise<string> {
  return send(
    route,
    {},
    { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(content) },
  );
}

/** The first update has the whole state, and each later one the parts that have changed. */
export function followState<State extends object>(
  onUpdate: (state: State, changed: Partial<State>) => void,
  onConnection: (isConnected: boolean) => void,
): void {
  const events = new EventSource(urlOf("events"));
  let state = {} as State;
  events.addEventListener("open", () => onConnection(true));
  events.addEventListener("error", () => onConnection(false));
  events.addEventListener("message", ({ data }) => {
    const changed = JSON.parse(data) as Partial<State>;
    state = { ...state, ...changed };
    onUpdate(state, changed);
  });
}
