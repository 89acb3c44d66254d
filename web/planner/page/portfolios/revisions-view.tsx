import { distinctNames } from "../../../../model/schedule/names.ts";
import type { ReportedSchedule } from "../../../../monitor/report/data.ts";
import { Form, Select } from "../../../components/preact/form.tsx";
import { Button, Section } from "../../../components/preact/layout.tsx";
import { notify } from "../../../components/preact/notices.tsx";
import { type Columns, Table } from "../../../components/preact/table.tsx";
import { momentText, timeText } from "../../../components/wording.ts";
import type { KeptView, ResultView, RevisionView } from "../../state.ts";
import { send } from "../actions.ts";
import { AwaitingResult } from "../schedule-view.tsx";
import { ChangeList } from "../week/change-list.tsx";

async function bringBack(revision: number): Promise<void> {
  if (await send("bring-back", { revision: String(revision) }))
    notify(`Revision ${revision} stands again, with its plans and decisions. Undo takes this back.`, "success");
}

export function RevisionsView({
  kept: { revisions, standing },
  result,
}: {
  kept: KeptView;
  result: ResultView | null;
}) {
  if (revisions.length === 0)
    return <AwaitingResult>Each negotiation gives a revision, and all are kept.</AwaitingResult>;
  const columns: Columns<RevisionView> = {
    Revision: ({ number, after = 0, wasStopped }) => (
      <>
        <strong>Revision {number}</strong>
        {number === standing && <span class="tag">stands</span>}
        {after !== number - 1 && <small>{after > 0 ? `repairs revision ${after}` : "planned afresh"}</small>}
        {wasStopped && <small>from a search that you stopped</small>}
      </>
    ),
    "As of": ({ today }) => <span class="time">{timeText(today)}</span>,
    "What you had changed": ({ changes }) =>
      changes.length > 0 ? <ChangeList changes={changes} /> : <span class="muted">Nothing</span>,
    Saved: ({ savedAt }) => <span class="time muted">{momentText(savedAt)}</span>,
    Actions_: ({ number }) =>
      number !== standing && (
        <div class="row-actions">
          <Button label={`Bring back revision ${number}`} onClick={() => bringBack(number)}>
            Bring back
          </Button>
        </div>
      ),
  };
  return (
    <>
      <Section
        id="history"
        title="Revisions"
        lead="A revision comes back with the plans and the decisions that it was made from. Later ones are kept."
      >
        <Table items={revisions.toReversed()} keyOf={({ number }) => number} columns={columns} />
      </Section>
      {result && <NewBaseline projects={result.report.schedule.projects} />}
    </>
  );
}

function NewBaseline({ projects }: Pick<ReportedSchedule, "projects">) {
  return (
    <Section
      id="new-baseline"
      title="A new baseline"
      lead="A project's baseline is its finish in its first revision. If a new finish is agreed, take that of the next revision instead."
    >
      <Form
        class="form-row"
        submit="Take a new baseline"
        send={(valueAt) => send("rebaseline", { project: valueAt("project") })}
      >
        <Select name="project" label="Project" options={[...distinctNames(projects)]} />
      </Form>
    </Section>
  );
}
