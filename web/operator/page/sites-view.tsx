import type { AgentHealth, FolderFacts } from "../../../monitor/live/sections.ts";
import { Section } from "../../components/preact/layout.tsx";
import { Table } from "../../components/preact/table.tsx";
import { Invitations } from "./invitations.tsx";
import { KINDS, nameOfAgent, request, type StateProps } from "./market.ts";
import { RequestButton } from "./request-button.tsx";
import { Presence } from "./system-view.tsx";

export function SitesView({ state, folder }: StateProps & { folder: FolderFacts }) {
  return (
    <>
      <Invitations invitations={folder.invitations} />
      <Section id="members" title="Sites" lead="The projects and the resources' owners that belong to the market.">
        <Table
          items={state.agents.filter(({ id }) => id !== undefined)}
          keyOf={({ address }) => address}
          empty="No site belongs to the market yet."
          columns={{
            Site: nameOfAgent,
            Kind: ({ role }) => KINDS[role as keyof typeof KINDS],
            State: (agent) => <Presence agent={agent} />,
            Actions_: (site) => <RevokeButton site={site} />,
          }}
        />
      </Section>
    </>
  );
}

function RevokeButton({ site }: { site: AgentHealth }) {
  const { role, id } = site;
  const effect =
    role === "project"
      ? "Its bookings go to the others"
      : "The projects that need it keep their dates until they plan without it";
  return (
    <RequestButton
      kind="quiet"
      label={`Revoke ${nameOfAgent(site)}`}
      question={`Shut ${nameOfAgent(site)} out? ${effect}, and it needs a new invitation to come back.`}
      send={() => request("revoke", { role, id })}
    >
      Revoke
    </RequestButton>
  );
}
