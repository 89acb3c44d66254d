// What the page of a resource's owner has of its own: the diary, the statement, and changes of capacity.
import { randomUUID } from "node:crypto";
import { messageOf } from "../../../base/text.ts";
import { listedUnitsOf } from "../../../formats/results/diary-file.ts";
import { SlotFormat } from "../../../model/time/slots/slot-format.ts";
import { parseSlot } from "../../../model/time/slots/slot-parsing.ts";
import {
  type CapacityChange,
  type ChangeRequest,
  changeSchema,
  type ResourceState,
  type StandingView,
  takeBackSchema,
} from "../../../web/resource/state.ts";
import { downloadReply, jsonReply, RequestError, readJsonBody } from "../../../web/server/page-server.ts";
import { titleOfEvent } from "../event-title.ts";
import type { InboxEvent } from "../inbox.ts";
import { diaryRowsOf, formatDiaryCalendar, formatDiaryCsv, type Selection } from "../owner/diary.ts";
import type { StandingBookings } from "../owner/standing-bookings.ts";
import { formatStatementCsv, statementOf } from "../owner/statement.ts";
import { type AgentPage, unlessChanged } from "./server.ts";

/** A diary goes on for at most so many days after its last entry. */
const MOST_EMPTY_DAYS = 400;

const DOWNLOADS = new Map<string, (standing: StandingBookings, selection: Selection) => string | undefined>([
  ["diary.csv", formatDiaryCsv],
  ["diary.ics", formatDiaryCalendar],
  ["statement.csv", formatStatementCsv],
]);

export function resourcePageOf(
  folder: string,
  name: string,
  current: () => StandingBookings | undefined,
): AgentPage<ResourceState> {
  const format = () => current()?.format ?? new SlotFormat();
  const standing = () => {
    const bookings = current();
    if (bookings === undefined) throw new RequestError(409, "This resource is in no plan yet.");
    return bookings;
  };
  const selectionOf = (query: URLSearchParams): Selection => {
    const { end, format } = standing();
    const { from = 0, to = end } = periodOf(query.get("first") ?? "", query.get("last") ?? "", format);
    const limit = end + MOST_EMPTY_DAYS * (format.calendar?.slotsPerDay ?? 1);
    return { from, to: Math.max(from, Math.min(to, limit)), unit: query.get("unit") || undefined };
  };
  const sameView = unlessChanged<StandingView | null>();

  return {
    kind: "resource",
    name,
    folder,
    revision: () => current()?.revision,
    titleOf: (event) => titleOfEvent(event, format()),
    reword: (text) => format().withDates(text),
    state: () => ({ standing: sameView(current() ? viewOf(standing()) : null) }),
    routes: (proposals, outcome) => ({
      "GET /diary": (_, query) => jsonReply(diaryRowsOf(standing(), selectionOf(query))),
      "GET /statement": (_, query) => jsonReply(statementOf(standing(), selectionOf(query))),
      "GET /download": (_, query) => {
        const [file, selection] = [query.get("name") ?? "", selectionOf(query)];
        const contents = DOWNLOADS.get(file)?.(standing(), selection);
        if (contents === undefined) throw new RequestError(404, "The resource has no such file.");
        return downloadReply(`${selection.unit ?? name} ${file}`, contents);
      },
      "POST /preview-change": async (request) => {
        const change = await readJsonBody(request, changeSchema);
        return outcome(proposals.propose(() => changeEventOf(change, standing())));
      },
      "POST /preview-take-back": async (request) => {
        const { from, unit } = await readJsonBody(request, takeBackSchema);
        return outcome(
          proposals.propose(() => {
            const listed = standing().changes.find((each) => each.from === from && each.unit === unit);
            if (listed === undefined) throw new Error("this change no longer holds");
            return eventOf({ ...listed, change: -listed.change }, standing().now);
          }),
        );
      },
    }),
  };
}

function viewOf({ revision, now, end, format, resource, changes, state }: StandingBookings): StandingView {
  return {
    revision,
    now,
    end,
    calendar: format.calendar,
    units: listedUnitsOf(resource)?.map(({ name }) => name) ?? [],
    namedUnits: resource.units?.map(({ name }) => name) ?? [],
    changes: changes.filter(({ to = Infinity }) => to > now),
    price: resource.price * resource.scale * (format.timeline?.calendar.slotsPerDay ?? 1),
    paid: state.settlement?.account.paid,
  };
}

/** `last` is the last day, or the last slot. */
function periodOf(first: string, last: string, { calendar, timeline }: SlotFormat): { from?: number; to?: number } {
  const slotOf = (text: string, end: "start" | "finish") => {
    if (timeline === undefined) return parseSlot(text, end, calendar) + Number(end === "finish");
    return text < timeline.calendar.start ? 0 : parseSlot(text, end, calendar);
  };
  try {
    return { from: first ? slotOf(first, "start") : undefined, to: last ? slotOf(last, "finish") : undefined };
  } catch (error) {
    throw new RequestError(400, messageOf(error));
  }
}

function changeEventOf({ first, last, change, unit }: ChangeRequest, { now, format }: StandingBookings): InboxEvent {
  const { from = now, to } = periodOf(first, last, format);
  const dayOf = (slot: number) => format.timeline?.dayOf(slot) ?? slot;
  if (change === 0) throw new Error("say how many units");
  if (dayOf(from) < dayOf(now)) throw new Error(`${format.at(from)} is past; it is ${format.at(now)}`);
  if (to !== undefined && to <= Math.max(from, now))
    throw new Error("the period ends before it begins, or has no working day");
  return eventOf({ from, to, change, unit }, now);
}

/** One that holds from now on has no start, so that it outlasts a wait for approval. */
function eventOf({ from, to, change, unit }: CapacityChange, now: number): InboxEvent {
  const what = unit === undefined ? { change } : { unit, capacity: Number(change > 0) };
  return { kind: "capacity", from: from > now ? from : undefined, to, ...what, entry: randomUUID() };
}
