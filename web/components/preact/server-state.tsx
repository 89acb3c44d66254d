import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { followState, urlOf } from "../server-link.ts";

export type Connection = "open" | "lost" | "refused";

/** A part of the state keeps its identity until the server changes it. `onUpdate` is for what is sent only once. */
export function useServerState<State extends object>(onUpdate?: (state: State, changed: Partial<State>) => void) {
  const [state, setState] = useState<State>();
  const [connection, setConnection] = useState<Connection>("open");
  useEffect(() => {
    followState<State>((next, changed) => {
      onUpdate?.(next, changed);
      setState(next);
    }, setConnection);
  }, []);
  return { state, connection };
}

interface FetchedProps<Answer> {
  readonly route: string;
  readonly query?: Readonly<Record<string, string>>;
  /** It asks again when this changes. */
  readonly version?: unknown;
  readonly children: (answer: Answer) => ComponentChildren;
}

/** Shows the server's answer once it has come, or else why it has not. */
export function Fetched<Answer>({ route, query, version, children }: FetchedProps<Answer>) {
  const url = urlOf(route, query);
  const [outcome, setOutcome] = useState<{ answer: Answer } | string>("Loading…");
  useEffect(() => {
    let isWanted = true;
    void fetch(url)
      .then(async (response) => (response.ok ? { answer: (await response.json()) as Answer } : response.text()))
      .catch(() => "Entente does not answer.")
      .then((next) => isWanted && setOutcome(next));
    return () => {
      isWanted = false;
    };
  }, [url, version]);
  return typeof outcome === "string" ? <p class="muted">{outcome}</p> : children(outcome.answer);
}
