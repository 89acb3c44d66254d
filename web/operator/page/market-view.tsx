// The operator's daily work: what waits for a decision, the date, and the plan.

import { formatDelayCost } from "../../../model/schedule/costs.ts";
import { localDay } from "../../../model/time/slots/slot-parsing.ts";
import type { Plan } from "../../../monitor/live/sections.ts";
import { Figure, Figures, Section } from "../../components/preact/layout.tsx";
import { Table } from "../../components/preact/table.tsx";
import { wholeDate } from "../../components/time-axis.ts";
import { DateForm } from "./date-form.tsx";
import { axis, calendar, finishText, format, nameOfSite, type StateProps, shiftText, worded } from "./market.ts";
import { PlanForm } from "./plan-form.tsx";
import { Waiting } from "./waiting.tsx";

export function MarketView({ state }: StateProps) {
  const { plan, folder } = state;
  return (
    <>
      <Headline state={state} />
      <Waiting state={state} />
      <div class="pair">
        {folder && plan?.revision ? <DateForm plan={plan} followsDate={folder.followsDate} /> : undefined}
        {plan && <PlanForm state={state} plan={plan} />}
      </div>
      {plan?.revision ? <Finishes state={state} plan={plan} /> : undefined}
    </>
  );
}

function Headline({ state: { plan, agents, market, folder } }: StateProps) {
  const sites = agents.filter(({ id }) => id !== undefined);
  const today = localDay(Date.now());
  const isBehind = folder && plan && format.timeline && format.timeline.dayOf(plan.now) < today;
  const cost = plan?.projects.reduce((sum, { delayCost }) => sum + delayCost, 0) ?? 0;
  return (
    <Figures>
      <Figure label={axis.hasDates ? "Market date" : "Clock"} note={isBehind && `Today is ${wholeDate(today)}`}>
        {plan ? axis.opening(plan.now) : "unknown"}
      </Figure>
      <Figure label="Revision">{plan ? plan.revision || "none yet" : "unknown"}</Figure>
      <Figure label="Cost of delays" note={calendar && "days of delay times priority"}>
        {plan?.revision ? formatDelayCost(cost, calendar) : "–"}
      </Figure>
      <Figure label="Sites connected">
        {market ? `${sites.filter(({ present }) => present).length} of ${sites.length}` : "unknown"}
      </Figure>
    </Figures>
  );
}

function Finishes({ state, plan }: StateProps & { plan: Plan }) {
  const earlier = state.outcomes.findLast(({ revision }) => revision === plan.revision - 1)?.projects;
  return (
    <Section id="finishes" title="Projects" lead={`In revision ${plan.revision}. Their tasks stay at the sites.`}>
      <Table
        items={plan.projects}
        empty="No project is in the plan."
        columns={{
          Project: ({ id }) => nameOfSite(state, "project", id),
          "Finish#": ({ finish, leftOut }) => finishText(finish, leftOut),
          [`Since revision ${plan.revision - 1}#`]:
            earlier && (({ id, finish }) => shiftText(earlier.find((each) => each.id === id)?.finish, finish) || "–"),
          "Cost of delay#": ({ finish, delayCost }) => (finish === null ? "" : formatDelayCost(delayCost, calendar)),
          Note:
            plan.projects.some(({ leftOut }) => leftOut) &&
            (({ leftOut }) => leftOut && `Took no part: ${worded(state, leftOut)}`),
        }}
      />
    </Section>
  );
}
