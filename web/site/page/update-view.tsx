// The two ways to report a change, and the questions and the preview that come before it binds.
import { PickButton } from "../../components/preact/files.tsx";
import { Form, Select, type Values } from "../../components/preact/form.tsx";
import { Button, Buttons, Section } from "../../components/preact/layout.tsx";
import { ask } from "../../components/preact/notices.tsx";
import { showView } from "../../components/preact/route.ts";
import { post, postJson } from "../../components/server-link.ts";
import type { QuestionsView, SiteState } from "../state.ts";
import { ProgressForm } from "./progress-form.tsx";
import { ProjectPreview } from "./project-preview.tsx";

export function previewPlan([file]: readonly File[]): void {
  showView("update");
  if (file !== undefined) void ask(() => post("preview-plan", { name: file.name }, file));
}

export function UpdateView({ state }: { state: SiteState }) {
  const { report, reports, preview, questions, planFile, isBusy, takesChanges } = state;
  const disabled = isBusy || !takesChanges;
  return (
    <>
      <div class="pair">
        <Section
          id="progress"
          title="Report progress"
          lead="Work is taken to run as scheduled, unless you say otherwise. Several reports can go in one change."
        >
          {report ? (
            <ProgressForm schedule={report.schedule} {...{ reports, disabled }} />
          ) : (
            <p class="empty">There is no schedule yet.</p>
          )}
        </Section>
        <Section
          id="new-plan"
          title="Hand in a new plan"
          lead={`Drop the file on this page, with any progress that it reports. Once it is in force, it replaces ${planFile}, of which a copy is kept.`}
        >
          <Buttons>
            <PickButton take={previewPlan}>Choose a file</PickButton>
          </Buttons>
        </Section>
      </div>
      {questions && <Questions key={questions.id} {...{ questions, disabled }} />}
      {preview && <ProjectPreview {...{ preview, state }} onCommitted={() => showView("schedule")} />}
      {!preview && !questions && (
        <p class="footnote">
          You see a preview first. Nothing binds until you commit it, and no other site sees your tasks.
        </p>
      )}
    </>
  );
}

function Questions({ questions: { id, file, questions }, disabled }: { questions: QuestionsView; disabled: boolean }) {
  const send = (valueAt: Values) =>
    ask(() => postJson("answer", { id, choices: questions.map((_, index) => Number(valueAt(`question-${index}`))) }));
  return (
    <Section
      id="questions"
      class="problem"
      title={`Questions about ${file}`}
      lead="Your answers are kept once the plan is in force."
    >
      <Form submit="Preview with these answers" send={send} isPrimary disabled={disabled}>
        {questions.map(({ text, choices, usual }, index) => (
          <Select
            name={`question-${index}`}
            label={text}
            usual={usual ?? -1}
            options={[
              ...(usual === undefined ? [["-1", "Choose…"] as const] : []),
              ...choices.map((label, place) => [String(place), label] as const),
            ]}
          />
        ))}
      </Form>
      <Buttons>
        <Button disabled={disabled} onClick={() => ask(() => post("discard"))}>
          Discard
        </Button>
      </Buttons>
    </Section>
  );
}
