import { counted } from "../../../base/text.ts";
import type { ProjectChange, TaskChange } from "../../../monitor/revisions/schedule-diff.ts";
import { Disclosure, Section } from "../../components/preact/layout.tsx";
import { Fetched } from "../../components/preact/server-state.tsx";
import { Table } from "../../components/preact/table.tsx";
import { momentText, timeText } from "../../components/wording.ts";
import type { SiteState } from "../state.ts";

export function RevisionsView({ revisions }: Pick<SiteState, "revisions">) {
  return (
    <Section id="history" title="Revisions" lead="What each one changed in this project, the latest first.">
      {revisions.toReversed().map(({ revision, savedAt }, index) => (
        <Disclosure
          key={revision}
          isOpenAtFirst={index === 0}
          summary={
            <>
              <strong>Revision {revision}</strong>
              <span class="muted"> · {momentText(savedAt)}</span>
            </>
          }
        >
          <div class="nested">
            <Fetched<ProjectChange[] | null> route="changes" query={{ revision: String(revision) }}>
              {(changes) => <Changes changes={changes} />}
            </Fetched>
          </div>
        </Disclosure>
      ))}
    </Section>
  );
}

function Changes({ changes }: { changes: readonly ProjectChange[] | null }) {
  if (changes === null) return <p>This is the first revision that the site has.</p>;
  const [change] = changes;
  if (change === undefined) return <p>Nothing changed in this project.</p>;
  const { before, after, tasks } = change;
  const [was, is] = [before, after].map((place) => place?.finishText && timeText(place.finishText));
  const finish = is
    ? `Finish: ${is}${was === is ? ", as before" : was ? `, was ${was}` : ""}.`
    : `The project is ${after?.status ?? "gone"}.`;
  type End = "startText" | "finishText";
  const now = (end: End) => (task: TaskChange) => (task.after ? timeText(task.after[end]) : "removed");
  const then = (end: End) => (task: TaskChange) => (
    <span class="muted">
      {task.before ? (task.before[end] === task.after?.[end] ? "the same" : timeText(task.before[end])) : "new"}
    </span>
  );
  return (
    <>
      <p>{`${finish} ${counted(tasks.length, "task")} changed.`}</p>
      <Table
        items={tasks}
        columns={{
          Task: ({ id, name }) => name ?? id,
          Start: now("startText"),
          "Start before": then("startText"),
          Finish: now("finishText"),
          "Finish before": then("finishText"),
        }}
      />
    </>
  );
}
