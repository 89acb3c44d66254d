// What a change would do to the project.
import { counted } from "../../../base/text.ts";
import { formatAmount } from "../../../model/schedule/statement.ts";
import { Figure } from "../../components/preact/layout.tsx";
import { Table } from "../../components/preact/table.tsx";
import { TimeAxis } from "../../components/time-axis.ts";
import type { PreviewView, SiteState } from "../state.ts";
import { PreviewSection } from "./preview-section.tsx";

const MOST_ROWS = 30;

interface ProjectPreviewProps {
  readonly preview: PreviewView;
  readonly state: SiteState;
  readonly onCommitted: () => void;
}

export function ProjectPreview({ preview, state, onCommitted }: ProjectPreviewProps) {
  const { project, pays, othersDelayed } = preview;
  if (project === undefined) return null;
  const { before, finish, shift, moved, restarted, added, removed, edited } = project;
  const standing = state.report?.schedule;
  const axis = new TimeAxis(standing?.calendar);
  const milestones = new Set(
    standing?.projects[0]?.activities.flatMap(({ id, start, finish }) => (start === finish ? id : [])),
  );
  // A milestone lies at the end of the work before it.
  const dateOf = (activity: string, slot: number) =>
    milestones.has(activity) ? axis.closing(slot) : axis.opening(slot);
  const change =
    before !== null && (shift ? `${shift} than ${axis.closing(before)}` : before === finish && "as it does now");
  const changes = [
    ...removed.map((name) => ({ name, what: "is removed" })),
    ...added.map((name) => ({ name, what: "is added" })),
    ...edited,
  ];
  const figures = (
    <>
      <Figure label="Your project would finish" note={change}>
        {finish === null ? "Not at all" : axis.closing(finish)}
      </Figure>
      {changes.length > 0 && (
        <Figure label="Your tasks" note={`${added.length} added, ${edited.length} changed`}>
          {removed.length > 0 ? <span class="alarm">{removed.length} removed</span> : "None removed"}
        </Figure>
      )}
      <Figure label="Would move">{counted(moved.length, "task")}</Figure>
      <Figure label="Other projects">{othersDelayed ? "At least one is later" : "None is later"}</Figure>
      {pays !== undefined && <Figure label="Your site would pay">{formatAmount(pays)}</Figure>}
    </>
  );
  const remarks = restarted.map((name) => `${name} would lose its resource, and start again.`);
  return (
    <PreviewSection {...{ preview, state, figures, remarks, onCommitted }}>
      {changes.length > 0 && <h3>What the file changes</h3>}
      <Table items={changes} most={MOST_ROWS} columns={{ Task: ({ name }) => name, Change: ({ what }) => what }} />
      {moved.length > 0 && <h3>What would move</h3>}
      <Table
        items={moved.toSorted((a, b) => a.from - b.from)}
        most={MOST_ROWS}
        columns={{
          Task: ({ activity, name }) => name ?? activity,
          "Start so far": ({ activity, from }) => dateOf(activity, from),
          "New start": ({ activity, to }) => dateOf(activity, to),
          Change: ({ shift }) => shift,
        }}
      />
    </PreviewSection>
  );
}
