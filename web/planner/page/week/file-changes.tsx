// What a project's new file has changed.
import { counted } from "../../../../base/text.ts";
import type { TaskName } from "../../../../model/plan/plan-changes.ts";
import { SelectField } from "../../../components/preact/fields.tsx";
import type { Option } from "../../../components/preact/form.tsx";
import { Table } from "../../../components/preact/table.tsx";
import { sentence } from "../../../components/wording.ts";
import type { PortfolioView, ProjectChanges } from "../../state.ts";
import { correct } from "../actions.ts";

const MOST_ROWS = 8;

const percent = (share: number) => `${Math.round(100 * share)}%`;

function progressText({ from, to }: ProjectChanges["progress"][number]): string {
  if (to === 1) return "Finished";
  if (from === to) return "Its actual start has changed";
  return from === 0 ? `Begun, ${percent(to)} done` : `${percent(to)} done, was ${percent(from)}`;
}

function summaryOf({ status, added, removed, progress, changed }: ProjectChanges): string {
  if (status !== "changed")
    return status === "new" ? "a new project" : "no longer scheduled, so its bookings are given up";
  const parts = [
    [removed, "removed"],
    [added, "added"],
    [progress, "with progress"],
    [changed, "changed"],
  ] as const;
  return parts
    .flatMap(([tasks, what]) => (tasks.length > 0 ? `${counted(tasks.length, "task")} ${what}` : []))
    .join(", ");
}

export function FileChanges({ project, resources }: { project: ProjectChanges } & Pick<PortfolioView, "resources">) {
  const { name, added, removed, progress, changed, unknownResources } = project;
  const row = (task: TaskName, what: string) => ({ ...task, what });
  const rows = [
    ...removed.map((task) => row(task, "Removed")),
    ...added.map((task) => row(task, "Added")),
    ...progress.map((task) => row(task, progressText(task))),
    ...changed.map((task) => row(task, sentence(task.what.join("; ")).slice(0, -1))),
  ];
  const known = new Map(
    resources.flatMap(({ id, name }) => (unknownResources.includes(id) ? [] : [[id, name] as const])),
  );
  const options = [...known].map(([id, name]): Option => [id, `Another name for ${name}`]);
  return (
    <div class="question file-changes">
      <h3>
        {name} <span class="muted">{summaryOf(project)}</span>
      </h3>
      {unknownResources.map((resource) => (
        <div key={resource} class="unknown">
          <span>
            It needs <strong>{resource}</strong>, which no plan has had so far.
          </span>
          <SelectField
            label={`What ${resource} is`}
            options={[["", "A new resource"], ...options]}
            value=""
            commit={(other) => correct({ of: "answer", decisions: { same: [[other, resource]] } })}
          />
        </div>
      ))}
      <Table
        items={rows}
        most={MOST_ROWS}
        columns={{ ID: ({ id }) => id, Task: ({ name }) => name, Change: ({ what }) => what }}
      />
    </div>
  );
}
