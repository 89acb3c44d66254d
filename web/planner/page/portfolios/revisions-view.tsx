import { Button, Section } from "../../../components/preact/layout.tsx";
import { notify } from "../../../components/preact/notices.tsx";
import { type Columns, Table } from "../../../components/preact/table.tsx";
import { momentText, timeText } from "../../../components/wording.ts";
import type { KeptView, RevisionView } from "../../state.ts";
import { send } from "../actions.ts";
import { AwaitingResult } from "../schedule-view.tsx";
import { ChangeList } from "../week/change-list.tsx";

async function bringBack(revision: number): Promise<void> {
  if (await send("bring-back", { revision: String(revision) }))
    notify(`Revision ${revision} stands again, with its plans and decisions. Undo takes this back.`, "success");
}

export function RevisionsView({ kept: { revisions, standing } }: { kept: KeptView }) {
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
    <Section
      id="history"
      title="Revisions"
      lead="A revision comes back with the plans and the decisions that it was made from. Later ones are kept."
    >
      <Table items={revisions.toReversed()} keyOf={({ number }) => number} columns={columns} />
    </Section>
  );
}
