// The frame of every served page: a bar with the views, one view at a time, and notices.
import { type ComponentChildren, render, type VNode } from "preact";
import { useEffect, useErrorBoundary, useRef } from "preact/hooks";
import { showSection } from "../../report/navigation.ts";
import { Notices } from "./notices.tsx";
import { linkTo, type Route, useRoute } from "./route.ts";
import type { Connection } from "./server-state.tsx";

export interface View {
  readonly id: string;
  readonly title: string;
  /** How many things wait for the user there. */
  readonly count?: number;
  readonly content: ComponentChildren;
}

interface ShellProps {
  readonly title: string;
  /** None until the server's state has come. The first is shown unless the address names another. */
  readonly views: readonly View[];
  readonly connection: Connection;
  /** What to do while the server is away. */
  readonly offline: string;
  /** At the bar's right end. */
  readonly actions?: ComponentChildren;
  /** Paragraphs under the bar, in sight from every view. */
  readonly strip?: ComponentChildren;
  /** A message of the strip, which no notice is to repeat. */
  readonly saidInStrip?: string;
  /** What the page is about. When it changes, the views forget what was entered in them. */
  readonly subject?: string;
}

const REFUSED = "This link is no longer valid. Open the one that Entente printed when it last started.";

export function showPage(page: VNode): void {
  document.body.className = "office";
  render(page, document.body.appendChild(document.createElement("div")));
}

export function Shell({ title, views, connection, offline, actions, strip, saidInStrip, subject }: ShellProps) {
  const route = useRoute(views[0]?.id ?? "");
  const current = views.find(({ id }) => id === route.view) ?? views[0];
  useScrolling(route);
  useEffect(() => {
    document.title = `${title} · Entente`;
  }, [title]);
  return (
    <>
      <header>
        <div class="topbar">
          <p class="brand">Entente</p>
          <h1>{title}</h1>
          <nav aria-label="Views">
            {views.map((view) => (
              <a key={view.id} href={linkTo(view.id)} aria-current={view === current && "page"}>
                {view.title}
                {view.count ? <span class="count">{view.count}</span> : undefined}
              </a>
            ))}
          </nav>
          <div class="topbar-actions">{actions}</div>
        </div>
        <div class="strip">{strip}</div>
      </header>
      <main>
        {connection !== "open" && (
          <p class="notice offline" role="alert">
            {connection === "refused" ? REFUSED : offline}
          </p>
        )}
        {views.map((view) => (
          <Panel key={`${view.id} ${subject}`} isShown={view === current} content={view.content} />
        ))}
        <Notices except={saidInStrip} />
      </main>
    </>
  );
}

/** A hidden view keeps what was entered in it. It is drawn only while it is shown, as charts need their width. */
function Panel({ isShown, content }: { isShown: boolean; content: ComponentChildren }) {
  const drawn = useRef<ComponentChildren>(null);
  const [error, retry] = useErrorBoundary((fault) => console.error(fault));
  if (isShown) drawn.current = content;
  useEffect(() => {
    if (error && !isShown) retry();
  });
  return (
    <div class="view stack" hidden={!isShown}>
      {error ? <p class="notice" role="alert">{`This view could not be drawn: ${error}`}</p> : drawn.current}
    </div>
  );
}

/** Goes to the route's section as soon as that is drawn. */
function useScrolling(route: Route): void {
  const reached = useRef(route.section === undefined ? route : undefined);
  useEffect(() => {
    if (reached.current === route) return;
    const target = route.section && document.getElementById(route.section);
    if (target === null) return;
    reached.current = route;
    if (target) showSection(target.id);
    else scrollTo(0, 0);
  });
}
