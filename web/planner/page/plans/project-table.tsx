import { counted } from "../../../../base/text.ts";
import { DEFAULT_WEIGHT } from "../../../../model/plan/terms.ts";
import { InputField } from "../../../components/preact/fields.tsx";
import { Button, Disclosure, Section } from "../../../components/preact/layout.tsx";
import { Fetched } from "../../../components/preact/server-state.tsx";
import { type Columns, Table } from "../../../components/preact/table.tsx";
import { sentence, timeText } from "../../../components/wording.ts";
import type { PlannerState, PortfolioView, ProjectView, TaskView } from "../../state.ts";
import { correct } from "../actions.ts";
import { plainMessage } from "../wording.ts";

const MOST_TASKS_SHOWN = 2000;

const Time = ({ time }: { time: string }) => <span class="time">{timeText(time)}</span>;

const TASK_COLUMNS: Columns<TaskView> = {
  ID: ({ id }) => id,
  Task: ({ name }) => name,
  Start: ({ start }) => <Time time={start} />,
  Finish: ({ finish }) => <Time time={finish} />,
  After: ({ after }) => after,
  Needs: ({ needs }) => needs,
};

const leaveOut = (id: string, isUndone?: true) => correct({ of: "answer", decisions: { leaveOut: [id] }, isUndone });

export function ProjectTable({
  portfolio,
  state: { settings, result },
}: {
  portfolio: PortfolioView;
  state: PlannerState;
}) {
  const { projects, calendar, calendarText } = portfolio;
  const timeType = calendar?.start === undefined ? "number" : "date";
  const field = (term: "weight" | "due" | "deadline", label: string) => (project: ProjectView) => {
    const { id, name } = project;
    const own = settings.projects.find((each) => each.id === id);
    // Under agreed priorities the file's own figures do not count, so they are not shown.
    const shown = settings.negotiation.agreedPriorities
      ? { ...project, weight: own?.weight ?? DEFAULT_WEIGHT, due: own?.due }
      : project;
    return (
      <InputField
        type={term === "weight" ? "number" : timeType}
        label={`${label} of ${name}`}
        isChanged={own?.[term] !== undefined}
        value={typeof own?.[term] === "string" ? own[term].slice(0, 10) : shown[term]}
        commit={(value) => correct({ of: "project", id, values: { [term]: value } })}
      />
    );
  };
  const columns: Columns<ProjectView> = {
    Project: ({ name, tasks, start }) => (
      <>
        <strong>{name}</strong>
        <small>
          {counted(tasks, "task")} from <Time time={start} />
        </small>
      </>
    ),
    "Earliest finish": ({ finish }) => <Time time={finish} />,
    Scheduled:
      result !== null &&
      (({ id }) => {
        const { accepted, finish, finishDate } = result.report.schedule.projects.find((each) => each.id === id) ?? {};
        return accepted ? (
          <Time time={finishDate?.slice(0, 10) ?? String(finish)} />
        ) : (
          <span class="muted">Not yet</span>
        );
      }),
    Priority: field("weight", "Priority"),
    "Due date": field("due", "Due date"),
    Deadline: field("deadline", "Deadline"),
    Actions_:
      projects.length > 1 &&
      (({ id, name }) => (
        <Button kind="quiet" label={`Leave out ${name}`} onClick={() => leaveOut(id)}>
          Leave out
        </Button>
      )),
  };
  return (
    <Section
      id="projects"
      title="Projects"
      lead="The earliest finish is with unlimited resources. At priority 3, a day past the due date counts three times. A deadline is never missed."
    >
      <Table items={projects} keyOf={({ id }) => id} columns={columns} />
      {settings.reading.leaveOut?.map((id) => (
        <p key={id} class="footnote">
          <strong>{id}</strong> is left out.{" "}
          <Button kind="quiet" label={`Schedule ${id} again`} onClick={() => leaveOut(id, true)}>
            Schedule it again
          </Button>
        </p>
      ))}
      {calendarText && <p class="footnote">{sentence(plainMessage(calendarText))}</p>}
      <Disclosure summary="Tasks">
        <div class="nested tasks">
          {projects.map(({ id, name, tasks }) => (
            <Disclosure key={id} summary={`${name}: ${counted(tasks, "task")}`} isOpenAtFirst={projects.length === 1}>
              <Fetched<TaskView[]> route="tasks" query={{ project: id }} version={portfolio}>
                {(all) => (
                  <>
                    <Table items={all.slice(0, MOST_TASKS_SHOWN)} columns={TASK_COLUMNS} />
                    {all.length > MOST_TASKS_SHOWN && <p class="footnote">And {all.length - MOST_TASKS_SHOWN} more.</p>}
                  </>
                )}
              </Fetched>
            </Disclosure>
          ))}
        </div>
      </Disclosure>
    </Section>
  );
}
