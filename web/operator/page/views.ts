// Each part of the live page, from the state of the market.
import { endOf } from "../../../model/capacity/profile.ts";
import type { Sections } from "../../../monitor/live/sections.ts";
import { costChart, usageChart } from "../../components/charts.ts";
import { type Child, el, empty, figures, formatNumber, section, table } from "../../components/dom.ts";
import { colourAt, labelled, legend } from "../../components/palette.ts";
import type { TimeAxis } from "../../components/time-axis.ts";
import { nameAtAddress, nameOfAgent, nameOfSite } from "./site-names.ts";

const MOST_CHARTS = 24;
const MOST_NAMED = 24;

const committedProjectsOf = ({ outcomes }: Sections) => outcomes.findLast(({ revision }) => revision)?.projects ?? [];
const costOf = (projects: readonly { delayCost: number }[]) =>
  formatNumber(projects.reduce((sum, { delayCost }) => sum + delayCost, 0));

export function headline(state: Sections, axis: TimeAxis): Child {
  const { market, agents, search } = state;
  const { stage, done = 0, rounds } = search.progress ?? {};
  const doing = market === null ? "Unknown" : market.negotiating ? "Negotiating" : "Idle";
  const percent = Math.round(100 * Math.min(1, done));
  const searching = market?.negotiating && stage ? `${stage}, round ${rounds}, ${percent}%` : undefined;
  return figures([
    ["State", doing, market ? searching : "the director has not answered"],
    ["Revision", market?.revision || "none", market?.now && !axis.hasDates ? `in slot ${market.now}` : undefined],
    ...(market && axis.hasDates ? [["Market date", axis.opening(market.now)] as const] : []),
    ["Delay cost", committedProjectsOf(state).length > 0 ? costOf(committedProjectsOf(state)) : "–"],
    ["Agents present", `${agents.filter(({ present }) => present).length} of ${agents.length}`],
  ]);
}

export function convergence({ search: { costs, settings } }: Sections): Child {
  if (costs.length > 0) return costChart(costs);
  return empty(settings ? `No cost has been reported under ${settings.mechanism}.` : "No negotiation has begun.");
}

export function health(state: Sections, axis: TimeAxis): Child {
  const projects = committedProjectsOf(state);
  const earlier = state.outcomes.filter(({ revision }) => revision).at(-2)?.projects;
  const finishOf = ({ id, finish, leftOut }: (typeof projects)[number]): Child => {
    if (finish === null) return leftOut ? "none" : "rejected";
    const shift = finish - (earlier?.find((each) => each.id === id)?.finish ?? finish);
    const change = shift !== 0 && el("small", { class: "shift" }, axis.shift(shift));
    return el("div", {}, axis.hasDates ? axis.closing(finish) : finish, change);
  };
  const rows = state.agents.map((agent) => {
    const { role, id, present, waiting, revision, note } = agent;
    const index = role === "project" ? projects.findIndex((each) => each.id === id) : -1;
    const word = !present ? "absent" : waiting ? "waiting" : "present";
    const place = projects[index];
    return [
      index < 0 ? nameOfAgent(agent) : labelled(nameOfAgent(agent), colourAt(index)),
      role,
      el("span", { class: `state ${word}` }, word),
      revision,
      place && finishOf(place),
      axis.withDates(note ?? place?.leftOut ?? ""),
    ];
  });
  return rows.length === 0
    ? empty("No agent has registered yet.")
    : table(["Agent", "Role", "State", "Revision#", "Finish#", "Note"], rows);
}

export function envelopes(state: Sections, axis: TimeAxis): Child {
  const { resources, agents } = state;
  if (resources.length === 0) return empty("No revision has been committed while the monitor was listening.");
  const ids = committedProjectsOf(state).map(({ id }) => id);
  const from = state.market?.now ?? 0;
  const to = resources.flatMap(({ uses }) => uses).reduce((last, use) => Math.max(last, endOf(use.profile)), from + 1);
  const charts = resources.slice(0, MOST_CHARTS).map((resource) => {
    const uses = resource.uses.map(({ project, profile }) => ({
      label: nameOfSite(agents, "project", project),
      colour: colourAt(ids.indexOf(project)),
      profile,
    }));
    return usageChart(nameOfSite(agents, "resource", resource.id), resource, uses, axis, [from, to]);
  });
  const rest =
    resources.length > MOST_CHARTS && empty(`${resources.length - MOST_CHARTS} more resources are not drawn.`);
  return el(
    "div",
    {},
    legend(ids.slice(0, MOST_NAMED).map((id, index) => [nameOfSite(agents, "project", id), colourAt(index)])),
    el("div", { class: "charts" }, ...charts),
    rest,
  );
}

/** Nothing in a market that has never settled. */
export function accounts({ outcomes, agents }: Sections): Child {
  const last = outcomes.findLast((outcome) => outcome.accounts);
  if (last?.accounts === undefined) return undefined;
  const rows = last.accounts.map(({ role, id, pays, receives, paid, received }) => [
    nameOfSite(agents, role, id),
    ...[pays, receives, paid, received].map(formatNumber),
  ]);
  return section(
    "accounts",
    "Accounts",
    `As of revision ${last.revision}, in units of delay cost. Each site has its own statement with the reasons.`,
    table(["Site", "Pays#", "Receives#", "Paid in all#", "Received in all#"], rows),
  );
}

export function revisions({ outcomes, agents }: Sections, axis: TimeAxis): Child {
  const rows = outcomes
    .toReversed()
    .map(({ time, revision, now, mechanism, cause, failure, rounds, projects }) => [
      revision ?? "–",
      new Date(time).toLocaleString("en-GB"),
      now === undefined ? "" : axis.opening(now),
      mechanism,
      cause ? `an event at ${nameAtAddress(agents, cause)}` : "the operator",
      rounds,
      failure === undefined ? costOf(projects) : "",
      failure === undefined ? "committed" : el("span", { class: "state absent" }, axis.withDates(failure)),
    ]);
  if (rows.length === 0) return empty("No negotiation has ended yet.");
  const clock = axis.hasDates ? "Market date" : "Clock";
  return table(["Revision#", "Time", clock, "Mechanism", "Asked by", "Rounds#", "Delay cost#", "Outcome"], rows);
}
