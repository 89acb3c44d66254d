// What all parts of the page share: the market's calendar, the sites' names, and requests to the monitor.
import type { Calendar } from "../../../model/time/calendar/calendar.ts";
import { SlotFormat } from "../../../model/time/slots/slot-format.ts";
import type { ControlRequests } from "../../../monitor/live/controls.ts";
import type { AgentHealth, Purpose, Sections } from "../../../monitor/live/sections.ts";
import type { Objective } from "../../../protocol/messages/negotiation.ts";
import { pageData } from "../../components/dom.ts";
import { ask } from "../../components/preact/notices.tsx";
import { NoAnswer, postJson } from "../../components/server-link.ts";
import { TimeAxis } from "../../components/time-axis.ts";
import { readableDates } from "../../components/wording.ts";

const UNANSWERED = "The monitor did not answer. Once it is back, the history shows whether the request took effect.";

export interface StateProps {
  readonly state: Sections;
}

export const { mechanisms, objectives, calendar } = pageData<{
  mechanisms: string[];
  objectives: Objective[];
  calendar?: Calendar;
}>();
export const axis = new TimeAxis(calendar);
export const format = new SlotFormat(calendar);

export const KINDS = { project: "Project", resource: "Owner of a resource" };

/** The type of an input for a day, or for a slot where there are no dates. */
export const TIME_INPUT = axis.hasDates ? "date" : "number";
export const timeValueOf = (text: string) => (axis.hasDates ? text.slice(0, "2027-03-01".length) : text);

/** Shows the answer, and resolves with whether the request was taken. */
export function request<Name extends keyof ControlRequests>(
  name: Name,
  content: { [Key in keyof ControlRequests[Name]]: unknown },
): Promise<boolean> {
  return ask(() =>
    postJson(name, content).then(readableDates, (error: Error) => {
      throw new Error(error instanceof NoAnswer ? UNANSWERED : readableDates(error.message));
    }),
  );
}

export const nameOfAgent = ({ name, id, role }: AgentHealth) => name ?? id ?? role;

/** A site that is revoked is known by its address alone. */
export function nameAtAddress({ agents }: Sections, address: string): string {
  const agent = agents.find((each) => each.address === address);
  return agent === undefined ? address.replace(/^(project|resource)-/, "") : nameOfAgent(agent);
}

export function nameOfSite({ agents }: Sections, role: "project" | "resource", id: string): string {
  return agents.find((each) => each.role === role && each.id === id)?.name ?? id;
}

export function finishText(finish: number | null, leftOut?: string): string {
  return finish === null ? (leftOut ? "none" : "not in the plan") : axis.closing(finish);
}

export function shiftText(before: number | null | undefined, finish: number | null): string {
  return before == null || finish === null || finish === before ? "" : axis.shift(finish - before);
}

/** An agent's message, with dates in place of slots and names in place of addresses. Text in quotes is the users'. */
export function worded(state: Sections, message: string): string {
  const named = format
    .withDates(message)
    .replace(/"[^"]*"|\b(?:project|resource)-[\w-]+/g, (each) => (each[0] === '"' ? each : nameAtAddress(state, each)));
  return readableDates(named);
}

export function purposeText(state: Sections, { purpose, site = "" }: Purpose): string {
  const name = nameAtAddress(state, site);
  return {
    plan: "New plan",
    date: "Move of the date",
    event: `Change of ${name}`,
    entry: `Entry of ${name}`,
    revocation: "Release of revoked sites",
  }[purpose];
}
