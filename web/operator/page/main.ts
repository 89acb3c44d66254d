// The live page.
import type { Calendar } from "../../../model/time/calendar/calendar.ts";
import type { Sections } from "../../../monitor/live/sections.ts";
import { NO_SECTIONS } from "../../../monitor/live/sections.ts";
import type { Line } from "../../../monitor/log/line.ts";
import { type Child, el, fill, guarded, masthead, pageData, section } from "../../components/dom.ts";
import { followState } from "../../components/server-link.ts";
import { TimeAxis } from "../../components/time-axis.ts";
import { ControlForms } from "./control-forms.ts";
import { Sequence } from "./sequence.ts";
import { nameAtAddress } from "./site-names.ts";
import { accounts, convergence, envelopes, headline, health, revisions } from "./views.ts";

const { mechanisms, objectives, calendar } = pageData<{
  mechanisms: string[];
  objectives: string[];
  calendar?: Calendar;
}>();
const axis = new TimeAxis(calendar);
const forms = new ControlForms(mechanisms, objectives, calendar);
const sequence = new Sequence();
const connection = el("span", { role: "status" }, "Connecting…");
const notice = el("p", { class: "notice", role: "alert", hidden: true });
type Draw = (state: Sections, axis: TimeAxis) => Child;
const views: { element: HTMLElement; draw: Draw; needs: readonly (keyof Sections)[] }[] = [];
/** It is drawn again when one of the sections that it `needs` has changed. */
function view(draw: Draw, ...needs: (keyof Sections)[]): HTMLElement {
  const element = el("div", { class: "view" }, draw(NO_SECTIONS, axis));
  views.push({ element, draw, needs });
  return element;
}

const links = [
  ["operate", "Operate"],
  ["agents", "Agents"],
  ["envelopes", "Envelopes"],
  ["revisions", "Revisions"],
  ["messages", "Messages"],
] as const;
document.body.append(
  masthead("Live market", connection, links),
  el(
    "main",
    {},
    notice,
    view(headline, "market", "agents", "search", "outcomes"),
    section("operate", "Operate", "Each request leads to a new revision.", forms.element),
    el(
      "div",
      { class: "pair" },
      section("search", "Search", "The latest negotiation.", view(convergence, "search")),
      section("agents", "Agents", "As registered with the director.", view(health, "agents", "outcomes")),
    ),
    section(
      "envelopes",
      "Envelopes",
      "What each project holds in the committed revision. Tasks never cross the bus: each site's own report shows them.",
      view(envelopes, "resources", "market"),
    ),
    view(accounts, "outcomes", "agents"),
    section("revisions", "Revisions", "The latest first.", view(revisions, "outcomes", "market")),
    section("messages", "Messages", "The latest first, without the tentative rounds of a search.", sequence.element),
  ),
);

followState<Sections>(showUpdate, (link) => {
  connection.textContent = link === "open" ? "Connected" : "Not connected";
  notice.hidden = link === "open";
  if (link === "open") return sequence.clear();
  notice.textContent =
    link === "refused"
      ? "The monitor has refused this page's token. Open its new link."
      : "The monitor does not answer. This is the last known state; the page keeps trying.";
  forms.block(true);
});

function showUpdate(state: Sections, update: Partial<Sections> & { lines?: Line[] }): void {
  for (const { element, draw, needs } of views) {
    if (!needs.some((key) => key in update)) continue;
    const scrolled = element.firstElementChild?.scrollTop ?? 0;
    fill(element, [guarded(() => draw(state, axis))]);
    if (scrolled > 0) element.firstElementChild?.scrollTo(0, scrolled);
  }
  if (update.agents) forms.showAgents(update.agents);
  forms.block(state.market?.negotiating ?? true);
  if (update.lines) sequence.add(update.lines, (address) => nameAtAddress(state.agents, address));
}
