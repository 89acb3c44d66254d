// Reports of progress. Each is added to a list, and the whole list is previewed as one change.
import { useState } from "preact/hooks";
import { counted } from "../../../base/text.ts";
import { SlotFormat } from "../../../model/time/slots/slot-format.ts";
import type { ReportedActivity, ReportedSchedule } from "../../../monitor/report/data.ts";
import { Form, Input, Select, type Values } from "../../components/preact/form.tsx";
import { Button } from "../../components/preact/layout.tsx";
import { ask } from "../../components/preact/notices.tsx";
import { Table } from "../../components/preact/table.tsx";
import { post, postJson } from "../../components/server-link.ts";
import { timeText } from "../../components/wording.ts";
import type { ProgressReport } from "../state.ts";

const KINDS: [ProgressReport["kind"], string][] = [
  ["overrun", "It takes longer"],
  ["finish", "It has finished"],
  ["start", "It has started"],
];

interface ProgressFormProps {
  readonly schedule: ReportedSchedule;
  /** Those of the preview. */
  readonly reports: readonly ProgressReport[];
  readonly disabled: boolean;
}

export function ProgressForm({ schedule: { projects, now = 0, calendar }, reports, disabled }: ProgressFormProps) {
  const [kind, setKind] = useState<ProgressReport["kind"]>("overrun");
  const { timeline } = new SlotFormat(calendar);
  const activities = projects[0]?.activities ?? [];
  const tasks = (test: (activity: ReportedActivity) => boolean) =>
    activities.filter(test).map(({ id, name }) => [id, name === undefined ? id : `${name} (${id})`] as const);
  const groups = {
    "Under way": tasks(({ start, finish }) => start < now && finish > now),
    "To come": tasks(({ start }) => start >= now),
    Past: tasks(({ start, finish }) => start < now && finish <= now),
  };
  const preview = (list: readonly ProgressReport[]) =>
    ask(() => (list.length > 0 ? postJson("preview-progress", { reports: list }) : post("discard")));
  const add = (valueAt: Values) => {
    const activity = valueAt("task");
    const value = kind === "overrun" ? `${valueAt("length")}${timeline ? "d" : ""}` : valueAt("time");
    // A task has one start, and one finish.
    const isReplaced = (other: ProgressReport) =>
      other.activity === activity && (other.kind === "start") === (kind === "start");
    return preview([...reports.filter((other) => !isReplaced(other)), { kind, activity, value }]);
  };
  const nameOf = ({ activity }: ProgressReport) => activities.find(({ id }) => id === activity)?.name ?? activity;
  const textOf = ({ kind, value }: ProgressReport) =>
    kind === "overrun"
      ? `takes ${counted(Number.parseFloat(value), timeline ? "day" : "slot")} longer`
      : `${kind}ed ${timeline ? "on" : "in"} ${timeText(value)}`;

  return (
    <>
      <Form
        class="form-grid progress-form"
        submit={reports.length > 0 ? "Add to the preview" : "Preview"}
        send={add}
        isPrimary
        disabled={disabled}
      >
        <Select name="task" label="Task" options={groups} />
        <Select
          name="kind"
          label="What happened"
          options={KINDS}
          onChange={(value) => setKind(KINDS.find(([each]) => each === value)?.[0] ?? kind)}
        />
        {kind === "overrun" ? (
          <Input
            key="length"
            name="length"
            label={timeline ? "By working days" : "By slots"}
            type="number"
            usual={1}
            required
          />
        ) : (
          <Input
            key="time"
            name="time"
            label={timeline ? "On" : "In slot"}
            type={timeline ? "date" : "number"}
            usual={timeline?.dateOf(now) ?? now}
            required
          />
        )}
      </Form>
      <Table
        items={reports}
        keyOf={({ kind, activity }) => `${kind} ${activity}`}
        columns={{
          Task: nameOf,
          Report: textOf,
          Actions_: (report) => (
            <Button
              kind="quiet"
              label={`Remove: ${nameOf(report)} ${textOf(report)}`}
              disabled={disabled}
              onClick={() => preview(reports.filter((other) => other !== report))}
            >
              Remove
            </Button>
          ),
        }}
      />
    </>
  );
}
