// The first view: the files, what was understood of them, and the planner's corrections.
import { counted } from "../../../../base/text.ts";
import { InputField } from "../../../components/preact/fields.tsx";
import { Disclosure, Placeholder, Remarks, Section } from "../../../components/preact/layout.tsx";
import { linkTo } from "../../../components/preact/route.ts";
import { sentence } from "../../../components/wording.ts";
import type { PlannerChoices, PlannerState, PortfolioView, Reading } from "../../state.ts";
import { correct } from "../actions.ts";
import { Arrivals } from "../week/arrivals.tsx";
import { NextRevision } from "../week/next-revision.tsx";
import { plainMessage } from "../wording.ts";
import { ColumnTables } from "./column-tables.tsx";
import { FileList } from "./file-list.tsx";
import { ProjectTable } from "./project-table.tsx";
import { Problem } from "./questions.tsx";
import { SettingsPanel } from "./settings-panel.tsx";
import { Welcome } from "./welcome.tsx";

export function PlansView({ state, choices }: { state: PlannerState; choices: PlannerChoices }) {
  const { kept, reading, settings } = state;
  const { files, portfolio, problem } = reading;
  const arrivals = kept && <Arrivals arrivals={kept.arrivals} files={files} />;
  if (files.length === 0)
    return (
      <>
        {arrivals}
        <Welcome />
      </>
    );
  return (
    <div class="workbench">
      <div class="stack side">
        <FileList files={files} />
        <SettingsPanel state={state} choices={choices} />
      </div>
      <div class="stack">
        {arrivals}
        {problem && <Problem problem={problem} />}
        {portfolio && portfolio.calendar?.start === undefined && files.some(({ summary }) => summary) && (
          <StartQuestion />
        )}
        {kept && <NextRevision kept={kept} reading={reading} />}
        {portfolio && <Verdict reading={reading} portfolio={portfolio} />}
        {portfolio && <ProjectTable portfolio={portfolio} state={state} />}
        {!portfolio && !problem && (
          <Placeholder title="No project yet">Add a plan with tasks, or mend the file that is left out.</Placeholder>
        )}
        <Warnings reading={reading} />
        <ColumnTables files={files} settings={settings} meanings={choices.meanings} />
      </div>
    </div>
  );
}

function StartQuestion() {
  return (
    <Section
      id="start"
      title="When do the plans start?"
      lead="They have no dates. Until you give one, time is only counted."
    >
      <InputField
        type="date"
        label="First day"
        caption
        value=""
        commit={(start) => correct({ of: "reading", values: { start } })}
      />
    </Section>
  );
}

function Verdict({ reading, portfolio: { projects, resources } }: { reading: Reading; portfolio: PortfolioView }) {
  const tasks = projects.reduce((sum, project) => sum + project.tasks, 0);
  const overloaded = resources.filter(({ overload }) => overload).length;
  const leftOut = reading.files.filter(({ error }) => error).length;
  const doubts = doubtsOf(reading).length;
  return (
    <p class="verdict">
      <strong>
        {counted(projects.length, "project")} with {counted(tasks, "task")}.
      </strong>{" "}
      As planned,{" "}
      {overloaded === 0 ? (
        "no resource is overloaded"
      ) : (
        <a href={linkTo("resources")}>{counted(overloaded, "resource is", "resources are")} overloaded</a>
      )}
      . {leftOut > 0 && <b class="alarm">{counted(leftOut, "file is", "files are")} left out. </b>}
      {doubts > 0 && <a href="#warnings">{counted(doubts, "warning")} to check</a>}
    </p>
  );
}

const remarksOf = ({ files }: Reading, kind: "warnings" | "notes") =>
  files.flatMap((file) => file[kind].map((text) => `${file.name}, ${plainMessage(text)}`));

const doubtsOf = (reading: Reading) => [
  ...reading.warnings.map((text) => sentence(plainMessage(text))),
  ...remarksOf(reading, "warnings"),
];

function Warnings({ reading }: { reading: Reading }) {
  const [doubts, notes] = [doubtsOf(reading), remarksOf(reading, "notes")];
  if (doubts.length + notes.length === 0) return null;
  return (
    <Section
      id="warnings"
      title="Warnings"
      lead={doubts.length > 0 ? "What was assumed, rounded or left out." : "There are none."}
    >
      <Remarks texts={doubts} />
      {notes.length > 0 && (
        <Disclosure summary={counted(notes.length, "routine note")}>
          <Remarks texts={notes} />
        </Disclosure>
      )}
    </Section>
  );
}
