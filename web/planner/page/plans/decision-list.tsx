// Each decision can be taken back here, also when the table that it was made in cannot be shown.
import type { RunSettings } from "../../../../formats/settings/schema.ts";
import { Button, Disclosure } from "../../../components/preact/layout.tsx";
import { readableDates } from "../../../components/wording.ts";
import type { Correction, Decisions } from "../../correction.ts";
import type { PlannerState } from "../../state.ts";
import { correct } from "../actions.ts";
import { meaningText } from "../wording.ts";

type Item = readonly [text: string, undo: Correction];

export function DecisionList({ state }: { state: PlannerState }) {
  const items = itemsOf(state.settings);
  if (items.length === 0) return null;
  return (
    <Disclosure summary={`Your decisions (${items.length})`} isOpenAtFirst>
      <ul class="changes">
        {items.map(([text, undo]) => (
          <li key={text}>
            <span>{text}</span>
            <Button kind="quiet" label={`Undo ${text}`} onClick={() => correct(undo)}>
              Undo
            </Button>
          </li>
        ))}
      </ul>
    </Disclosure>
  );
}

function describe(field: string, value: unknown): string {
  if (field === "shared") return value ? "shared" : "local";
  return `${field === "weight" ? "priority" : field} ${readableDates(String(value))}`;
}

function itemsOf({ reading, files, projects, resources }: RunSettings): Item[] {
  const fields = (
    title: string,
    values: object,
    subject: { of: "project" | "resource"; id: string; project?: string },
  ) =>
    Object.entries(values).map(
      ([field, value]): Item => [`${title}: ${describe(field, value)}`, { ...subject, values: { [field]: null } }],
    );
  const { same = [], notSame = [], leaveOut = [] } = reading;
  const answer = (text: string, decisions: Decisions): Item => [text, { of: "answer", decisions, isUndone: true }];
  return [
    ...same.map((names) => answer(`${names.join(", ")}: the same`, { same: [names] })),
    ...notSame.map((names) => answer(`${names.join(", ")}: not the same`, { notSame: [names] })),
    ...leaveOut.map((name) => answer(`${name}: left out`, { leaveOut: [name] })),
    ...projects.flatMap(({ id, ...values }) => fields(id, values, { of: "project", id })),
    ...resources.flatMap(({ id, project, ...values }) =>
      fields(project ? `${id} of ${project}` : id, values, { of: "resource", id, project }),
    ),
    ...files.flatMap(({ name: id, columns = {} }) =>
      Object.entries(columns).flatMap(([meaning, labels = []]) =>
        labels.map(
          (label): Item => [`${id}: ${label} is “${meaningText(meaning)}”`, { of: "column", id, label, meaning: null }],
        ),
      ),
    ),
  ];
}
