import type { Plan } from "../../../monitor/live/sections.ts";
import type { Objective } from "../../../protocol/messages/negotiation.ts";
import { Check, Form, Input, Select, type Values } from "../../components/preact/form.tsx";
import { Section } from "../../components/preact/layout.tsx";
import { axis, calendar, mechanisms, nameOfAgent, objectives, request, type StateProps } from "./market.ts";

const USUAL_SECONDS = 10;
const AIMS: Record<Objective, string> = {
  delay: "Least cost of delay",
  makespan: "Earliest end of all",
  cost: "Least delay and hire",
  level: "Most even use",
  fair: "Fairest delays",
};

export function PlanForm({ state: { folder, agents }, plan }: StateProps & { plan: Plan }) {
  const { mechanism, objective, settle, timeLimitMs = USUAL_SECONDS * 1000 } = plan.settings ?? {};
  const isFirst = !plan.revision;
  const projects = agents.filter(({ role, present }) => role === "project" && present);
  const send = (valueAt: Values) =>
    request("negotiate", {
      mechanism: valueAt("mechanism"),
      seconds: Number(valueAt("seconds")),
      objective: valueAt("objective"),
      settle: valueAt("settle") !== "",
      now: valueAt("now") || undefined,
    });
  const lead = !isFirst
    ? "Sites' changes repair the plan by themselves. This searches again for all sites, and later changes use the same aim and seconds."
    : projects.length === 0
      ? "No project is connected yet. Invite one under Sites."
      : `It will have ${projects.map(nameOfAgent).join(", ")}. Others can join later.`;
  return (
    <Section id="plan" title={isFirst ? "First plan" : "New plan"} lead={lead}>
      <Form
        key={JSON.stringify(plan.settings)}
        class="form-row"
        submit={isFirst ? "Make the first plan" : "Make a new plan"}
        send={send}
        isPrimary={isFirst}
        disabled={isFirst && projects.length === 0}
      >
        {isFirst && folder && axis.hasDates && (
          <Input name="now" label="Plan from" type="date" usual={calendar?.start} min={calendar?.start} required />
        )}
        <Select name="objective" label="Aim" usual={objective} options={objectives.map((each) => [each, AIMS[each]])} />
        <Select name="mechanism" label="Mechanism" usual={mechanism} options={mechanisms.map((each) => [each, each])} />
        <Input name="seconds" label="Seconds" type="number" usual={timeLimitMs / 1000} required />
        <Check name="settle" label="Sites pay for the delay that they cause" usual={settle} />
      </Form>
    </Section>
  );
}
