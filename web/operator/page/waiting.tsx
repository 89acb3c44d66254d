// What waits for the operator: changes that need approval, requests to join, new sites, and sites in trouble.
import type { AgentHealth, HeldChange, Sections } from "../../../monitor/live/sections.ts";
import { Buttons, Section } from "../../components/preact/layout.tsx";
import { Table } from "../../components/preact/table.tsx";
import { sentence } from "../../components/wording.ts";
import { JoinRequest } from "./invitations.tsx";
import {
  finishText,
  nameAtAddress,
  nameOfAgent,
  nameOfSite,
  purposeText,
  request,
  type StateProps,
  shiftText,
  worded,
} from "./market.ts";
import { RequestButton } from "./request-button.tsx";

const changesOf = ({ held, ownHeld }: Sections) => [...held, ...(ownHeld ? [ownHeld] : [])];
const newcomersOf = ({ agents }: Sections) => agents.filter(({ waiting }) => waiting);
const requestsOf = ({ folder }: Sections) => folder?.invitations.filter(({ request }) => request) ?? [];

export const waitingCountOf = (state: Sections) =>
  changesOf(state).length + requestsOf(state).length + newcomersOf(state).length;

export function Waiting({ state }: StateProps) {
  const { agents, plan } = state;
  const hasFinished = ({ role, id }: AgentHealth) =>
    role === "project" && plan?.projects.some((each) => each.id === id && (each.finish ?? Infinity) <= plan.now);
  const troubled = agents.filter((each) => each.hasFault || (each.id && each.present === false && !hasFinished(each)));
  if (waitingCountOf(state) + troubled.length === 0) return null;
  return (
    <Section id="waiting" title="Needs your attention" class="problem">
      {changesOf(state).map((change) => (
        <Change key={change.address} state={state} change={change} />
      ))}
      {requestsOf(state).map((invitation) => (
        <JoinRequest key={invitation.id} invitation={invitation} />
      ))}
      {newcomersOf(state).map((site) => (
        <Newcomer key={site.address} site={site} />
      ))}
      {troubled.map((agent) => (
        <p class="question">
          <b>{nameOfAgent(agent)}</b>
          {agent.hasFault
            ? `: ${sentence(worded(state, agent.note ?? ""))}`
            : " is not connected. Its bookings stand until it is back."}
        </p>
      ))}
    </Section>
  );
}

function Change({ state, change }: StateProps & { change: HeldChange }) {
  const { address, projects } = change;
  const own = change === state.ownHeld ? state.ownHeld : undefined;
  const title = own ? "your own change" : `the change of ${nameAtAddress(state, address)}`;
  const decide = (approved: boolean) =>
    request("approve", { address, approved, finishes: projects.map(({ finish }) => finish) });
  const standingFinishOf = (id: string) => state.plan?.projects.find((each) => each.id === id)?.finish ?? null;
  const isOld =
    state.plan && (change.now < state.plan.now || projects.some(({ id, before }) => before !== standingFinishOf(id)));
  return (
    <div class="question">
      <h3>{purposeText(state, own ?? { purpose: "event", site: address })}: this needs your approval.</h3>
      <Table
        items={projects.toSorted((a, b) => (a.id < b.id ? -1 : 1))}
        columns={{
          Project: ({ id }) => nameOfSite(state, "project", id),
          "Finish so far#": ({ before }) => finishText(before),
          "With the change#": ({ finish, leftOut }) => finishText(finish, leftOut),
          "Difference#": ({ before, finish, needsApproval }) => (
            <span class={needsApproval ? "alarm" : undefined}>{shiftText(before, finish)}</span>
          ),
          Note: ({ needsApproval, disruption }) =>
            needsApproval ? "more than the policy allows" : disruption > 0 && "some of its tasks move",
        }}
      />
      {isOld && <p class="footnote">The plan has changed since. If the effects are others now, you are asked again.</p>}
      <Buttons>
        <RequestButton kind="primary" label={`Approve ${title}`} send={() => decide(true)}>
          Approve
        </RequestButton>
        <RequestButton label={`Decline ${title}`} send={() => decide(false)}>
          Decline
        </RequestButton>
      </Buttons>
    </div>
  );
}

function Newcomer({ site }: { site: AgentHealth }) {
  const { role, id } = site;
  const takeIn = () => (role === "project" ? request("admit", { project: id }) : request("add", { resource: id }));
  return (
    <div class="question">
      <h3>{nameOfAgent(site)} has joined, and is not in the plan yet.</h3>
      <Buttons>
        <RequestButton kind="primary" label={`Take ${nameOfAgent(site)} into the plan`} send={takeIn}>
          Take into the plan
        </RequestButton>
      </Buttons>
    </div>
  );
}
