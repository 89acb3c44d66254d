// All that the register says of one resource.
import { useEffect, useRef } from "preact/hooks";
import type { Calendar } from "../../../../model/time/calendar/calendar.ts";
import { InputField, namesIn } from "../../../components/preact/fields.tsx";
import { Section } from "../../../components/preact/layout.tsx";
import type { RegisterFacts } from "../../register.ts";
import { correct } from "../actions.ts";
import type { Entry } from "./entries.ts";
import { Periods } from "./periods.tsx";

const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

type Field = "units" | "skills" | "moveTime" | "moveCost" | "dayRate" | "workingDays";
type Value = string | string[] | Record<string, string | number>;

export function ResourceEditor({
  entry,
  calendar,
  currency,
}: {
  entry: Entry;
  calendar?: Calendar;
  currency?: string;
}) {
  const { title, subject, owner, decided, units, skills, moveTime, moveCost, dayRate, workingDays } = entry;
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => frame.current?.focus(), []);
  const set = (values: Record<string, Value | null>) => correct({ of: "resource", ...subject, values });
  /** Emptying a field takes the planner's own value back, or else overrules the file's with nothing. */
  const field = (
    name: Field,
    label: string,
    hint: string,
    shown: string | number | undefined,
    read: (text: string | null) => Value,
  ) => {
    const isChanged = decided.some((each) => each[name] !== undefined);
    const commit = (text: string | null) => set({ [name]: text === null && isChanged ? null : read(text) });
    return <InputField label={label} caption hint={hint} isChanged={isChanged} value={shown} commit={commit} />;
  };
  const inDays = (text: string) => (calendar && /^[\d.]+$/.test(text) ? `${text}d` : text);
  const money = currency === undefined ? "" : `, in ${currency}`;
  const days = WEEKDAYS.filter((_, index) => workingDays.includes(index + 1));
  return (
    <div ref={frame} tabIndex={-1} class="resource-editor">
      <Section id="resource" title={title}>
        <Periods entry={entry} hasDates={calendar?.start !== undefined} money={money} />
        <h3>Units, moves and skills</h3>
        <div class="facts">
          {field("units", "Names of its units", "Such as TC1, TC2. They give the capacity.", units.join(", "), (text) =>
            listIn(text),
          )}
          {owner === undefined &&
            field(
              "moveTime",
              "Move time",
              "From another project: 1d, 4h, or north: 1d; south: 2d.",
              byProjectText(moveTime),
              (text) => byProjectIn(text ?? "0", inDays),
            )}
          {owner === undefined &&
            field("moveCost", "Move cost", `For one move of one unit${money}.`, byProjectText(moveCost), (text) =>
              byProjectIn(text ?? "0", String),
            )}
          {field("dayRate", "Price per day", `For one unit${money}.`, dayRate, (text) => text ?? "0")}
          {field(
            "skills",
            "Skills",
            "Such as Welding, Rigging 50%, which takes twice as long.",
            skillsText(skills),
            skillsIn,
          )}
          {calendar?.start !== undefined &&
            field(
              "workingDays",
              "Working days",
              "Such as Mon, Tue, Thu. Its work pauses on other days.",
              days.length < WEEKDAYS.length ? days.join(", ") : "",
              (text) => (text === null ? WEEKDAYS : listIn(text)),
            )}
        </div>
      </Section>
    </div>
  );
}

const listIn = (text: string | null) => namesIn(text?.replaceAll(";", ",") ?? null)?.filter(Boolean) ?? [];

function byProjectText(values: RegisterFacts["moveTime"]): string | undefined {
  return typeof values === "object"
    ? Object.entries(values)
        .map((each) => each.join(": "))
        .join("; ")
    : values;
}

function byProjectIn(text: string, read: (value: string) => string): Value {
  const pairs = text
    .split(";")
    .filter((each) => each.trim())
    .map((each) => /^(.+):(.+)$/.exec(each));
  if (pairs.includes(null)) return read(text);
  return Object.fromEntries(pairs.map((pair) => [pair?.[1]?.trim(), read(pair?.[2]?.trim() ?? "")]));
}

function skillsText(skills: RegisterFacts["skills"]): string {
  return Object.entries(skills)
    .map(([name, pace]) => (pace === 1 ? name : `${name} ${Number((100 * pace).toFixed(2))}%`))
    .join(", ");
}

function skillsIn(text: string | null): Value {
  return Object.fromEntries(
    listIn(text).map((each) => {
      const [, name = each, percent = 100] = /^(.*\S)\s+([\d.]+)\s*%$/.exec(each) ?? [];
      return [name, Number(percent) / 100];
    }),
  );
}
