import type { NegotiationResult, Sections } from "../../../monitor/live/sections.ts";
import { formatNumber } from "../../components/dom.ts";
import { Section } from "../../components/preact/layout.tsx";
import { Table } from "../../components/preact/table.tsx";
import { momentText, sentence } from "../../components/wording.ts";
import { axis, nameOfSite, purposeText, type StateProps, shiftText, worded } from "./market.ts";

const ENDINGS: Record<NegotiationResult["status"], string> = {
  committed: "Committed",
  previewed: "Only a preview",
  held: "Needed approval",
  declined: "Declined",
  cancelled: "Stopped",
  infeasible: "Not possible",
  unsuited: "Not possible",
  failed: "Failed",
};

export function HistoryView({ state }: StateProps) {
  const { accounts, revision } = state.plan ?? {};
  return (
    <>
      {accounts && (
        <Section
          id="accounts"
          title="Accounts"
          lead={`As of revision ${revision}, in units of delay cost. Each site has its own statement with the reasons.`}
        >
          <Table
            items={accounts}
            columns={{
              Site: ({ role, id }) => nameOfSite(state, role, id),
              "Pays#": ({ pays }) => formatNumber(pays),
              "Receives#": ({ receives }) => formatNumber(receives),
              "Paid in all#": ({ paid }) => formatNumber(paid),
              "Received in all#": ({ received }) => formatNumber(received),
            }}
          />
        </Section>
      )}
      <Section id="revisions" title="History" lead="The latest first, as far as the monitor was running.">
        <Table
          items={state.outcomes.toReversed()}
          empty="Nothing has been negotiated yet."
          columns={{
            "Revision#": ({ revision }) => revision,
            When: ({ time }) => <span class="time">{momentText(time)}</span>,
            [axis.hasDates ? "Market date" : "Clock"]: ({ now }) => (
              <span class="time">{now !== undefined && axis.opening(now)}</span>
            ),
            What: (result) => purposeText(state, result),
            Outcome: ({ status, reason, isRefused }) => {
              if (status === "previewed" || reason === undefined) return ENDINGS[status];
              return isRefused ? "Refused" : <span class="alarm">{ENDINGS[status]}</span>;
            },
            Effect: (result) => effectOf(state, result),
          }}
        />
      </Section>
    </>
  );
}

function effectOf(state: Sections, result: NegotiationResult): string {
  if (result.isRefused) return "The site has been told why.";
  if (result.reason) return sentence(worded(state, result.reason));
  const earlier = state.outcomes.findLast(({ revision = -1 }) => revision + 1 === result.revision)?.projects;
  const shifts = (result.projects ?? []).flatMap(({ id, finish }) => {
    const shift = shiftText(earlier?.find((each) => each.id === id)?.finish, finish);
    return shift ? `${nameOfSite(state, "project", id)} ${shift}` : [];
  });
  return shifts.join(", ");
}
