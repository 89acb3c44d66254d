import type { FolderFacts } from "../../../monitor/live/sections.ts";
import { CheckField, InputField } from "../../components/preact/fields.tsx";
import { Section } from "../../components/preact/layout.tsx";
import { Table } from "../../components/preact/table.tsx";
import { axis, calendar, format, nameOfSite, request, type StateProps, TIME_INPUT, timeValueOf } from "./market.ts";

const UNIT = axis.hasDates ? "working days" : "slots";

export function PolicyView({ state, folder }: StateProps & { folder: FolderFacts }) {
  const policy = state.plan?.policy;
  return (
    <div class="pair">
      <Section id="rules" title="Policy" lead="Each change holds at once. An empty field turns its rule off.">
        {policy === undefined ? (
          <p class="empty">The policy is not known until the mediator answers.</p>
        ) : (
          <>
            <LengthField
              name="approveOver"
              label={`Approve delays over (${UNIT})`}
              hint="A change that makes any project finish more than this much later waits for you."
              slots={policy.approveOverSlots}
            />
            <LengthField
              name="freeze"
              label={`Freeze the next (${UNIT})`}
              hint="Work that starts within this time stays in place, unless that is impossible."
              slots={policy.freezeSlots}
            />
            {axis.hasDates && (
              <CheckField
                label="Move the date on each working day by itself"
                value={folder.followsDate}
                commit={(followsDate) => request("policy", { followsDate })}
              />
            )}
          </>
        )}
      </Section>
      <Priorities state={state} folder={folder} />
    </div>
  );
}

function LengthField({ name, slots, ...texts }: { name: string; label: string; hint: string; slots?: number }) {
  const slotsPerUnit = axis.hasDates ? (calendar?.slotsPerDay ?? 1) : 1;
  const commit = (text: string | null) => request("policy", { [name]: text && (axis.hasDates ? `${text}d` : text) });
  const value = slots === undefined ? undefined : Number((slots / slotsPerUnit).toFixed(2));
  return <InputField {...texts} type="number" caption value={value} commit={commit} />;
}

function Priorities({ state, folder: { priorities, isAgreed } }: StateProps & { folder: FolderFacts }) {
  const nameOf = (id: string) => nameOfSite(state, "project", id);
  return (
    <Section
      id="priorities"
      title="Priorities"
      lead="A delay of a project with priority 3 counts three times as much. Make a new plan to apply a change."
    >
      <Table
        items={priorities}
        keyOf={({ id }) => id}
        empty="The market has no project yet."
        columns={{
          Project: ({ id }) => nameOf(id),
          Priority: ({ id, weight }) => (
            <InputField
              type="number"
              label={`Priority of ${nameOf(id)}`}
              value={weight}
              placeholder="its own"
              commit={(text) => request("priority", { project: id, weight: text === null ? null : Number(text) })}
            />
          ),
          "Agreed due date":
            isAgreed &&
            (({ id, due }) => (
              <InputField
                type={TIME_INPUT}
                label={`Due date of ${nameOf(id)}`}
                value={due === undefined ? undefined : timeValueOf(format.finish(due))}
                commit={(text) => request("priority", { project: id, due: text })}
              />
            )),
        }}
      />
      {priorities.length > 0 && (
        <>
          <CheckField
            label="Due dates are agreed too"
            value={isAgreed}
            commit={(on) => request("agreement", { isAgreed: on })}
          />
          <p class="footnote">
            The projects' own due dates then do not count. Without an agreed one, delay counts from a project's earliest
            possible finish.
          </p>
        </>
      )}
    </Section>
  );
}
