import { endOf } from "../../../model/capacity/profile.ts";
import type { Plan, Sections } from "../../../monitor/live/sections.ts";
import { usageChart } from "../../components/charts.ts";
import { el, empty } from "../../components/dom.ts";
import { colourAt, legend } from "../../components/palette.ts";
import { Form, Input, Select, type Values } from "../../components/preact/form.tsx";
import { Hosted } from "../../components/preact/hosted.tsx";
import { Placeholder, Section } from "../../components/preact/layout.tsx";
import { axis, calendar, nameOfSite, request, type StateProps, TIME_INPUT } from "./market.ts";

const MOST_CHARTS = 24;
const MOST_NAMED = 24;

export function ResourcesView({ state }: StateProps) {
  const { plan, agents } = state;
  if (!plan?.revision) return <Placeholder title="No plan yet">The bookings appear with the first plan.</Placeholder>;
  return (
    <>
      <CapacityForm state={state} plan={plan} />
      <Section id="bookings" title="Bookings" lead={`What each project holds in revision ${plan.revision}.`}>
        <Hosted
          draw={() => chartsOf(state, plan)}
          inputs={[plan, state.resources, agents.map(({ name }) => name).join()]}
        />
      </Section>
    </>
  );
}

function CapacityForm({ state, plan }: StateProps & { plan: Plan }) {
  const send = (valueAt: Values) =>
    request("capacity", {
      resource: valueAt("resource"),
      capacity: Number(valueAt("capacity")),
      from: valueAt("from") || undefined,
      to: valueAt("to") || undefined,
    });
  // Where a day has several slots, a time may follow the date.
  const time =
    axis.hasDates && calendar && calendar.slotsPerDay > 1
      ? ({ type: "text", placeholder: "YYYY-MM-DD [HH:MM]" } as const)
      : ({ type: TIME_INPUT } as const);
  const [from, to] = axis.hasDates ? ["First day", "Last day"] : ["From slot", "Until slot"];
  return (
    <Section
      id="capacity"
      title="Change a capacity"
      lead="Enter 0 units for an outage. Without a start it holds from now, and without an end for good."
    >
      <Form class="form-row" submit="Change" send={send} isPrimary>
        <Select
          name="resource"
          label="Resource"
          options={plan.resources.map(({ id }) => [id, nameOfSite(state, "resource", id)])}
        />
        <Input name="capacity" label="Units" type="number" required />
        <Input name="from" label={from} {...time} />
        <Input name="to" label={to} {...time} />
      </Form>
    </Section>
  );
}

function chartsOf(state: Sections, { now, projects }: Plan) {
  const { resources } = state;
  const ids = projects.map(({ id }) => id);
  const keyOf = (id: string) => ({ label: nameOfSite(state, "project", id), colour: colourAt(ids.indexOf(id)) });
  const end = resources.flatMap(({ uses }) => uses).reduce((last, use) => Math.max(last, endOf(use.profile)), now + 1);
  const charts = resources.slice(0, MOST_CHARTS).map((resource) => {
    const uses = resource.uses.map(({ project, profile }) => ({ ...keyOf(project), profile }));
    return usageChart(nameOfSite(state, "resource", resource.id), resource, uses, axis, [now, end]);
  });
  return [
    legend(
      ids
        .slice(0, MOST_NAMED)
        .map(keyOf)
        .map(({ label, colour }) => [label, colour]),
    ),
    el("div", { class: "charts" }, ...charts),
    resources.length > MOST_CHARTS && empty(`${resources.length - MOST_CHARTS} more resources are not drawn.`),
  ];
}
