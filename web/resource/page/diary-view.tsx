// The diary: a row for each working day, and a column for each unit. Where units have no names, one for each site.
import { useState } from "preact/hooks";
import { groupBy } from "../../../base/collections.ts";
import { clockText, DAY_MINUTES } from "../../../model/time/calendar/dates.ts";
import { Timeline } from "../../../model/time/slots/timeline.ts";
import { formatNumber } from "../../components/dom.ts";
import { Select } from "../../components/preact/form.tsx";
import { Section } from "../../components/preact/layout.tsx";
import { Fetched } from "../../components/preact/server-state.tsx";
import { dateWithWeekday } from "../../components/time-axis.ts";
import type { DiaryRow, StandingView } from "../state.ts";
import { Toolbar, usePeriod } from "./period.tsx";

/** Working days that it shows at first. */
const DAYS_AHEAD = 20;

export function DiaryView({ name, standing }: { name: string; standing: StandingView }) {
  const { now, calendar, units, revision } = standing;
  const period = usePeriod(standing, now, now + DAYS_AHEAD * (calendar?.slotsPerDay ?? 1));
  const [unit, setUnit] = useState("");
  const query = { ...period.query, unit };
  const files = { "diary.csv": "Download CSV", ...(calendar?.start && { "diary.ics": "Download iCalendar" }) };
  return (
    <Section id="diary" title={`Diary of ${unit || name}`} lead={period.text}>
      <Toolbar {...{ files, query }}>
        {units.length > 0 && (
          <Select
            name="unit"
            label="Unit"
            options={[["", "All"], ...units.map((each) => [each, each] as const)]}
            onChange={setUnit}
          />
        )}
        {period.fields}
      </Toolbar>
      <Fetched<DiaryRow[]> route="diary" query={query} version={revision}>
        {(rows) => <Days {...{ rows, standing }} />}
      </Fetched>
    </Section>
  );
}

function Days({ rows, standing: { calendar, now, units } }: { rows: readonly DiaryRow[]; standing: StandingView }) {
  if (rows.length === 0) return <p class="empty">This period has no working day.</p>;
  const timeline = Timeline.of(calendar);
  const dayOf = (slot: number) => timeline?.dayOf(slot) ?? slot;
  const days = [...groupBy(rows, ({ from }) => dayOf(from))].sort(([a], [b]) => a - b);
  const columnOf = ({ unit, project, state }: DiaryRow) =>
    unit ?? (project ? `At ${project}` : state === "free" ? "Free" : units.length > 0 ? "Away, no unit named" : "Away");
  const columns = [...new Set(rows.map(columnOf))];
  const hoursOf = ({ from, to }: DiaryRow) => {
    const isWholeDay = (from === 0 || dayOf(from - 1) < dayOf(from)) && dayOf(to) > dayOf(from);
    if (timeline === undefined || isWholeDay || to === from) return undefined;
    return [timeline.opening(from), timeline.closing(to - 1)]
      .map((at) => clockText(at - dayOf(from) * DAY_MINUTES))
      .join("–");
  };
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, also by the keyboard
    <div class="table diary" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {[timeline ? "Day" : "Slot", ...columns].map((title) => (
              <th scope="col">{title}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {days.map(([day, own]) => {
            const byColumn = groupBy(own, columnOf);
            return (
              <tr key={day} class={dayOf(own[0]?.from ?? 0) === dayOf(now) ? "today" : undefined}>
                <th scope="row">{timeline ? dateWithWeekday(day) : day}</th>
                {columns.map((column) => (
                  <td>
                    {byColumn.get(column)?.map((row) => (
                      <p class={row.state}>
                        {textOf(row)} <small>{hoursOf(row)}</small>
                      </p>
                    ))}
                  </td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}

function textOf({ state, project, origin, cost, units }: DiaryRow): string {
  if (units !== undefined) return formatNumber(units);
  const texts = {
    works: `Works at ${project}`,
    travels: `Travels ${origin ? `from ${origin} ` : ""}to ${project}${cost ? `, for ${formatNumber(cost)}` : ""}`,
    waits: `Idle at ${project}`,
    free: "Free",
    away: "Away",
  };
  return texts[state];
}
