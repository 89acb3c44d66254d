// The frame of the planner's page and of a site's: a bar with the views, one view at a time, and notices.
import { button, type Child, el, fill, guarded } from "../../components/dom.ts";
import { followState } from "../../components/server-link.ts";
import { redraw } from "./redraw.ts";

export interface View<State> {
  readonly id: string;
  readonly title: string;
  /** It is drawn again when one of these parts of the state has changed. */
  readonly needs: readonly (keyof State)[];
  readonly draw: (state: State) => readonly Child[];
}

const notices = el("div", { class: "notices", role: "alert" });

/** It stays until it is closed, or the next action begins. */
export function notify(text: string | undefined, kind: "fault" | "success" = "fault"): void {
  const close = button("Close", () => notify(undefined));
  fill(notices, [text !== undefined && el("div", { class: kind }, el("p", {}, sentence(text)), close)]);
}

/** Resolves with whether the action succeeded, and shows the reason if it did not. */
export function attempt(action: () => Promise<unknown>): Promise<boolean> {
  notify(undefined);
  return action().then(
    () => true,
    ({ message }: Error) => {
      notify(message);
      return false;
    },
  );
}

/** A message that starts with a file's name keeps that as it is. */
export function sentence(text: string): string {
  const capitalised = /^[a-z]+[ :]/.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text;
  return /[.?!]$/.test(capitalised) ? capitalised : `${capitalised}.`;
}

export class Shell<State extends object> {
  readonly actions = el("div", { class: "topbar-actions" });
  /** Under the bar, above every view. */
  readonly strip = el("div", { class: "strip" });
  private readonly heading = el("h1");
  private readonly offline = el("p", { class: "notice offline", role: "alert", hidden: true });
  private readonly parts: { view: View<State>; link: HTMLElement; panel: HTMLElement; isStale: boolean }[];
  private state: State | undefined;

  constructor(views: readonly View<State>[]) {
    this.parts = views.map((view) => ({
      view,
      link: el("a", { href: `#view-${view.id}` }, view.title),
      panel: el("div", { class: "view", hidden: true }),
      isStale: true,
    }));
    const nav = el("nav", { "aria-label": "Views" }, ...this.parts.map(({ link }) => link));
    const bar = el("div", { class: "topbar" }, el("p", { class: "brand" }, "Entente"), this.heading, nav, this.actions);
    document.body.className = "office";
    document.body.append(
      el("header", {}, bar, this.strip),
      el("main", {}, this.offline, ...this.parts.map(({ panel }) => panel), notices),
    );
    addEventListener("hashchange", () => {
      if (!location.hash.startsWith("#view-")) return;
      this.drawCurrent();
      scrollTo(0, 0);
    });
  }

  setTitle(title: string): void {
    this.heading.textContent = title;
    document.title = `${title} · Entente`;
  }

  /** Keeps the views up to date. `offlineText` says what to do while the server is away. */
  follow(offlineText: string, onUpdate: (state: State) => void): void {
    this.offline.textContent = offlineText;
    const update = (state: State, changed: Partial<State>) => {
      this.state = state;
      for (const part of this.parts) part.isStale ||= part.view.needs.some((key) => key in changed);
      this.drawCurrent();
      onUpdate(state);
    };
    followState(update, (connection) => this.offline.toggleAttribute("hidden", connection === "open"));
  }

  /** A hidden view waits until it is shown, as charts need their width. */
  private drawCurrent(): void {
    const { parts, state } = this;
    const current =
      parts.find(({ view }) => location.hash === `#view-${view.id}`) ??
      parts.find(({ panel }) => !panel.hidden) ??
      parts[0];
    for (const part of parts) {
      part.panel.hidden = part !== current;
      part.link.setAttribute("aria-current", part === current ? "page" : "false");
    }
    if (state === undefined || !current?.isStale) return;
    current.isStale = false;
    redraw(current.panel, [guarded(() => el("div", { class: "stack" }, ...current.view.draw(state)))]);
  }
}

export function showView(id: string): void {
  location.hash = `#view-${id}`;
}

/** What a view shows before it has any content. */
export function placeholder(title: string, text: string, ...more: Child[]): HTMLElement {
  return el("section", { class: "placeholder" }, el("h2", {}, title), el("p", {}, text), ...more);
}
