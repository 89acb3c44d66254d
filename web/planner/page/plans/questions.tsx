// What keeps the files from being read together, and the ways out.
import { InputField } from "../../../components/preact/fields.tsx";
import { Button, Buttons, Section } from "../../../components/preact/layout.tsx";
import { readableDates, sentence } from "../../../components/wording.ts";
import type { QuestionView, Reading } from "../../state.ts";
import { correct } from "../actions.ts";
import { plainMessage } from "../wording.ts";

export function Problem({ problem: { message, resource, questions } }: { problem: NonNullable<Reading["problem"]> }) {
  if (questions) return <Questions questions={questions} />;
  const title = resource === undefined ? "The files cannot be read together" : `How much ${resource} is there?`;
  return (
    <Section id="problem" class="problem" title={title}>
      <p>{sentence(plainMessage(message))}</p>
      {resource !== undefined && (
        <InputField
          key={resource}
          type="number"
          label={`Capacity of ${resource}`}
          caption
          hint="For all projects together. Enter goes on."
          value={undefined}
          commit={(capacity) => correct({ of: "resource", id: resource, values: { capacity } })}
        />
      )}
    </Section>
  );
}

function Questions({ questions }: { questions: readonly QuestionView[] }) {
  return (
    <Section
      id="problem"
      class="problem"
      title={questions.length === 1 ? "A question" : `${questions.length} questions`}
      lead="The schedule depends on what the files do not say. Your answers are kept."
    >
      {questions.map(({ text, choices }) => (
        <fieldset key={text} class="question">
          <legend>{readableDates(text)}</legend>
          <Buttons>
            {choices.map(({ label, decisions }) => (
              <Button key={label} onClick={() => correct({ of: "answer", decisions })}>
                {readableDates(label)}
              </Button>
            ))}
          </Buttons>
        </fieldset>
      ))}
    </Section>
  );
}
