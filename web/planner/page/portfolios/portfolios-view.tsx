// The saved portfolios.
import { useState } from "preact/hooks";
import { listText } from "../../../components/dom.ts";
import { InputField } from "../../../components/preact/fields.tsx";
import { PickButton } from "../../../components/preact/files.tsx";
import { Button, Buttons, Section } from "../../../components/preact/layout.tsx";
import { showView } from "../../../components/preact/route.ts";
import { type Columns, Table } from "../../../components/preact/table.tsx";
import { postJson, urlOf } from "../../../components/server-link.ts";
import { momentText, sentence } from "../../../components/wording.ts";
import type { KeptView, PlannerState, SavedView } from "../../state.ts";
import { importPortfolio, inTurn, send } from "../actions.ts";
import { Welcome } from "../plans/welcome.tsx";

const enter = async (route: "new" | "open", query?: { path: string }) =>
  (await send(route, query)) && showView("plans");

export function PortfoliosView({ state: { saved, kept } }: { state: PlannerState }) {
  const columns: Columns<SavedView> = {
    Portfolio: ({ name, path, error }) => (
      <>
        <strong>{name}</strong>
        {path === kept?.path && <span class="tag">open</span>}
        {error && <p class="alarm">{sentence(error)}</p>}
      </>
    ),
    Files: ({ files }) => listText(files, (name) => name),
    "Revision#": ({ revision }) => revision,
    "Last change": ({ savedAt }) => savedAt > 0 && <span class="time">{momentText(savedAt)}</span>,
    Actions_: (portfolio) => <Actions portfolio={portfolio} />,
  };
  const list = (
    <Section
      id="saved"
      title="Your portfolios"
      lead="Each has its plans, your decisions and every revision. An exported file has all of that too."
    >
      <Table items={saved} keyOf={({ path }) => path} columns={columns} empty="None is saved yet." />
      <Buttons>
        {kept && <Button onClick={() => enter("new")}>New portfolio</Button>}
        <PickButton take={([file]) => file && importPortfolio(file)}>Import a portfolio</PickButton>
      </Buttons>
    </Section>
  );
  if (kept)
    return (
      <>
        <OpenPortfolio kept={kept} />
        {list}
      </>
    );
  return saved.length > 0 ? (
    <>
      {list}
      <Welcome title="Start a new portfolio" />
    </>
  ) : (
    <>
      <Welcome />
      {list}
    </>
  );
}

function OpenPortfolio({ kept: { name, path } }: { kept: KeptView }) {
  return (
    <Section id="open-portfolio" title="This portfolio" lead={`Each change is saved at once, in ${path}.`}>
      <InputField
        label="Name of the portfolio"
        caption="Name"
        value={name}
        commit={(value) => inTurn(() => postJson("rename", { name: value ?? "" }))}
      />
    </Section>
  );
}

function Actions({ portfolio: { name, path, error } }: { portfolio: SavedView }) {
  const [isAsking, setAsking] = useState(false);
  return (
    <div class="row-actions">
      {isAsking ? (
        <>
          <span role="alert">With all its revisions? This cannot be undone.</span>
          <Button kind="danger" onClick={() => send("delete", { path })}>
            Delete for good
          </Button>
        </>
      ) : (
        error === undefined && (
          <>
            <Button label={`Open ${name}`} onClick={() => enter("open", { path })}>
              Open
            </Button>
            <a class="button" aria-label={`Export ${name}`} href={urlOf("export", { path })} download>
              Export
            </a>
          </>
        )
      )}
      {/* One button asks and withdraws, so that a double click deletes nothing. */}
      <Button label={`${isAsking ? "Keep" : "Delete"} ${name}`} onClick={() => setAsking(!isAsking)}>
        {isAsking ? "Keep" : "Delete"}
      </Button>
    </div>
  );
}
