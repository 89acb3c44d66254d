// Time away and more units: the two forms, the preview, and the list of what holds.
import { counted } from "../../../base/text.ts";
import { formatAmount } from "../../../model/schedule/statement.ts";
import { Timeline } from "../../../model/time/slots/timeline.ts";
import { formatNumber } from "../../components/dom.ts";
import { Form, Input, Select, type Values } from "../../components/preact/form.tsx";
import { Button, Figure, Section } from "../../components/preact/layout.tsx";
import { ask } from "../../components/preact/notices.tsx";
import { Table } from "../../components/preact/table.tsx";
import { postJson } from "../../components/server-link.ts";
import { TimeAxis } from "../../components/time-axis.ts";
import { PreviewSection } from "../../site/page/preview-section.tsx";
import type { PreviewView } from "../../site/state.ts";
import type { CapacityChange, ResourceState, StandingView } from "../state.ts";

export function CapacityView({ state, standing }: { state: ResourceState; standing: StandingView }) {
  const { now, calendar, namedUnits, changes } = standing;
  const [axis, timeline] = [new TimeAxis(calendar), Timeline.of(calendar)];
  const disabled = state.isBusy || !state.takesChanges;
  const [type, today] = timeline ? (["date", timeline.dateOf(now)] as const) : (["number", now] as const);
  const period = (
    <>
      <Input
        name="first"
        label={timeline ? "First day" : "First slot"}
        type={type}
        usual={today}
        min={today}
        required
      />
      <Input
        name="last"
        label={timeline ? "Last day" : "Last slot"}
        type={type}
        min={today}
        hint="Empty means no end"
      />
    </>
  );
  const count = <Input name="units" label="Units" type="number" usual={1} required />;
  const preview = (sign: number) => (valueAt: Values) => {
    const [first, last, unit] = [valueAt("first"), valueAt("last"), valueAt("unit") || undefined];
    return ask(() =>
      postJson("preview-change", { first, last, unit, change: sign * (unit ? 1 : Number(valueAt("units"))) }),
    );
  };
  const whatOf = ({ unit, change }: CapacityChange) =>
    unit ? `${unit} is away` : `${counted(Math.abs(change), "unit")} ${change < 0 ? "away" : "more"}`;
  const whenOf = ({ from, to }: CapacityChange) =>
    to === undefined ? `from ${axis.opening(from)} on` : axis.wholePeriod(from, to);

  return (
    <>
      <div class="pair">
        <Section id="time-away" title="Time away" lead="A breakdown, a service, or a job elsewhere.">
          <Form
            class="form-grid change-form"
            submit="Preview time away"
            send={preview(-1)}
            isPrimary
            disabled={disabled}
          >
            {namedUnits.length > 0 ? (
              <Select name="unit" label="Unit" options={namedUnits.map((each) => [each, each] as const)} />
            ) : (
              count
            )}
            {period}
          </Form>
        </Section>
        <Section id="more-units" title="More units" lead="A hire for a period, or a purchase.">
          <Form
            class="form-grid change-form"
            submit="Preview more units"
            send={preview(1)}
            isPrimary
            disabled={disabled}
          >
            {count}
            {period}
          </Form>
        </Section>
      </div>
      {state.preview && <ResourcePreview preview={state.preview} {...{ state, axis }} />}
      <Section
        id="changes"
        title="Entered so far"
        lead="Where the capacity differs from the usual one. Taking back leaves the past as it is."
      >
        <Table
          items={changes}
          keyOf={({ from, unit }) => `${from} ${unit}`}
          empty="No time away and no further unit is entered."
          columns={{
            What: whatOf,
            When: whenOf,
            Source_: ({ isInFile }) => isInFile && <span class="muted">In the resource's file</span>,
            Actions_: (change) => (
              <Button
                kind="quiet"
                label={`Take back: ${whatOf(change)}, ${whenOf(change)}`}
                disabled={disabled}
                onClick={() => ask(() => postJson("preview-take-back", { from: change.from, unit: change.unit }))}
              >
                Take back
              </Button>
            ),
          }}
        />
      </Section>
    </>
  );
}

function ResourcePreview({ preview, state, axis }: { preview: PreviewView; state: ResourceState; axis: TimeAxis }) {
  const { pays, othersDelayed, rebooked = [] } = preview;
  const figures = (
    <>
      <Figure
        label="Your charge"
        note={pays === undefined ? "This market makes no charges" : "What it adds to the projects' costs"}
      >
        {pays ? formatAmount(pays) : "None"}
      </Figure>
      <Figure label="Projects">{othersDelayed ? "At least one is later" : "None is later"}</Figure>
      <Figure label="Bookings would change for">
        {counted(new Set(rebooked.map(({ project }) => project)).size, "site")}
      </Figure>
    </>
  );
  return (
    <PreviewSection {...{ preview, state, figures }}>
      <Table
        items={rebooked}
        most={20}
        columns={{
          Site: ({ project }) => project,
          When: ({ from, to }) => axis.wholePeriod(from, to),
          "Units so far#": ({ before }) => formatNumber(before),
          "Units then#": ({ after }) => formatNumber(after),
        }}
      />
    </PreviewSection>
  );
}
