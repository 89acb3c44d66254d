// Making an invitation, and deciding the request that it brings.
import type { InvitationState } from "../../../monitor/live/sections.ts";
import { el } from "../../components/dom.ts";
import { Form, Input, Select, type Values } from "../../components/preact/form.tsx";
import { Buttons, Section } from "../../components/preact/layout.tsx";
import { ask } from "../../components/preact/notices.tsx";
import { linkTo } from "../../components/preact/route.ts";
import { Table } from "../../components/preact/table.tsx";
import { postJson } from "../../components/server-link.ts";
import { momentText } from "../../components/wording.ts";
import { KINDS, request } from "./market.ts";
import { RequestButton } from "./request-button.tsx";

const USUAL_PRIORITY = 1;

async function download(valueAt: Values): Promise<string> {
  const answer = await postJson("invite", { name: valueAt("name"), role: valueAt("role") });
  const { fileName, contents } = JSON.parse(answer) as { fileName: string; contents: string };
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  el("a", { href, download: fileName }).click();
  return `Send ${fileName} to the site. There they run: entente join ${fileName} THEIR-FILE`;
}

export function Invitations({ invitations }: { invitations: readonly InvitationState[] }) {
  return (
    <Section
      id="invitations"
      title="Invitations"
      lead="An invitation is a file for one site. It works once, and only lets the site ask you to admit it."
    >
      <Form
        class="form-row"
        submit="Make an invitation"
        send={(valueAt) => ask(() => download(valueAt))}
        clears
        isPrimary
      >
        <Input name="name" label="For whom" required />
        <Select name="role" label="Joins as" options={Object.entries(KINDS)} />
      </Form>
      <Table
        items={invitations}
        keyOf={({ id }) => id}
        columns={{
          For: ({ name }) => name,
          "Joins as": ({ role }) => KINDS[role],
          Expires: ({ expires }) => momentText(Date.parse(expires)),
          State: ({ request }) =>
            request ? <a href={linkTo("market", "waiting")}>asks to be admitted</a> : "not used yet",
          Actions_: ({ id, name, request: asked }) =>
            !asked && (
              <RequestButton
                kind="quiet"
                label={`Withdraw the invitation for ${name}`}
                send={() => request("refuse", { invitation: id })}
              >
                Withdraw
              </RequestButton>
            ),
        }}
      />
    </Section>
  );
}

/** Nothing for an invitation that has not been used. */
export function JoinRequest({ invitation: { id, name, role, request: asked } }: { invitation: InvitationState }) {
  if (asked === undefined) return null;
  const admit = (valueAt: Values) =>
    (!asked.replaces || confirm(`Shut out the present ${asked.id}, and let ${name} take its place?`)) &&
    request("accept", {
      invitation: id,
      priority: role === "project" ? Number(valueAt("priority")) : undefined,
      replace: asked.replaces,
    });
  return (
    <div class="question">
      <h3>{`${name} asks to be admitted, with the ${role} ${asked.id}.`}</h3>
      <p>
        Fingerprint <code class="fingerprint">{asked.fingerprint}</code>. Ask the site for theirs, and admit it only if
        the two are the same.
      </p>
      {asked.replaces && (
        <p class="alarm">{`The market has a ${role} ${asked.id} already. It would be shut out, and this site would take its place.`}</p>
      )}
      <Buttons>
        <Form class="form-row" submit={`Admit ${name}`} send={admit} isPrimary>
          {role === "project" && (
            <Input name="priority" label={`Priority of ${name}`} type="number" usual={USUAL_PRIORITY} required />
          )}
        </Form>
        <RequestButton
          label={`Refuse ${name}`}
          question={`Refuse ${name}? It then needs a new invitation.`}
          send={() => request("refuse", { invitation: id })}
        >
          Refuse
        </RequestButton>
      </Buttons>
    </div>
  );
}
