// The register: the resources of all plans, and the forms that change them.
import { useState } from "preact/hooks";
import { counted } from "../../../../base/text.ts";
import { formatNumber } from "../../../components/dom.ts";
import { InputField, SelectField } from "../../../components/preact/fields.tsx";
import { Button, Disclosure, Placeholder, Section } from "../../../components/preact/layout.tsx";
import { linkTo } from "../../../components/preact/route.ts";
import { type Columns, Table } from "../../../components/preact/table.tsx";
import { readableDates, timeText } from "../../../components/wording.ts";
import type { PlannerState } from "../../state.ts";
import { correct } from "../actions.ts";
import { type Entry, entriesOf } from "./entries.ts";
import { NameForms } from "./name-forms.tsx";
import { ResourceEditor } from "./resource-editor.tsx";

const MOST_NAMED = 3;
const SHARING = [
  ["shared", "Shared"],
  ["local", "Local"],
] as const;

const some = (items: readonly string[]) =>
  items.slice(0, MOST_NAMED).join(", ") + (items.length > MOST_NAMED ? ` and ${items.length - MOST_NAMED} more` : "");

export function Register({ state: { reading, settings } }: { state: PlannerState }) {
  const [chosen, choose] = useState<string>();
  const { portfolio } = reading;
  if (portfolio === undefined)
    return (
      <Placeholder title="There are no resources to show">
        They appear here once the plans can be read. <a href={linkTo("plans")}>Go to the plans</a>
      </Placeholder>
    );
  const entries = entriesOf(portfolio, settings);
  const columns: Columns<Entry> = {
    Resource: ({ name, users, aliases }) => (
      <>
        <strong>{name}</strong>
        {aliases.length > 0 && <small>also called {some(aliases)}</small>}
        <small>{some(users) || "No project needs it"}</small>
      </>
    ),
    Sharing: ({ id, title, owner, decided }) => (
      <SelectField
        label={`Sharing of ${title}`}
        isChanged={decided.some(({ shared }) => shared !== undefined)}
        options={SHARING}
        value={owner === undefined ? "shared" : "local"}
        commit={(value) => correct({ of: "resource", id, values: { shared: value === "shared" } })}
      />
    ),
    Capacity: ({ subject, title, capacity, periods, decided }) => (
      <>
        <InputField
          type="number"
          label={`Capacity of ${title}`}
          isChanged={decided.some((each) => each.capacity !== undefined)}
          value={capacity}
          commit={(value) => correct({ of: "resource", ...subject, values: { capacity: value } })}
        />
        {periods.length > 0 && <small>but {readableDates(some(periods))}</small>}
      </>
    ),
    "Peak need#": ({ peak }) => formatNumber(peak),
    Overloaded: ({ overload }) =>
      overload ? (
        <span class="overload">
          <b>{overload.length}</b>
          <small>from {timeText(overload.first)}</small>
        </span>
      ) : (
        <span class="muted">No</span>
      ),
    Edit_: ({ key, title }) => (
      <Button label={`Edit ${title}`} onClick={() => choose(key)}>
        Edit
      </Button>
    ),
  };
  const isMain = ({ owner, overload, decided }: Entry) =>
    owner === undefined || overload !== undefined || decided.length > 0;
  const others = entries.filter((each) => !isMain(each));
  const edited = entries.find(({ key }) => key === chosen);
  return (
    <div class="stack register">
      <Section
        id="capacities"
        title="Resources"
        lead="Resources of one name in several plans are shared. An overload is what the negotiation has to mend. Edit one for its time away, hires, units, moves and skills."
      >
        <Table
          items={entries.filter(isMain)}
          keyOf={({ key }) => key}
          columns={columns}
          empty="No resource is shared or overloaded."
        />
        {others.length > 0 && (
          <Disclosure summary={`${counted(others.length, "local resource")} without overload`}>
            <Table items={others} keyOf={({ key }) => key} columns={columns} />
          </Disclosure>
        )}
      </Section>
      {edited && (
        <ResourceEditor key={edited.key} entry={edited} calendar={portfolio.calendar} currency={settings.currency} />
      )}
      <NameForms entries={entries} />
    </div>
  );
}
