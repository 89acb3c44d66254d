import type { ComponentChildren } from "preact";
import { distinctNames } from "../../../model/schedule/names.ts";
import type { ReportedSchedule } from "../../../monitor/report/data.ts";
import { PickButton } from "../../components/preact/files.tsx";
import { Form, Input, Select, type Values } from "../../components/preact/form.tsx";
import { Button, Buttons, Section } from "../../components/preact/layout.tsx";
import { askAboutPlan, askWhatIf } from "./actions.ts";

function Question({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <fieldset class="question" aria-label={title}>
      <h3>{title}</h3>
      {children}
    </fieldset>
  );
}

const periodIn = (valueAt: Values) => ({ resource: valueAt("resource"), from: valueAt("from"), to: valueAt("to") });

export function WhatIfQuestions({ schedule: { resources, projects, calendar } }: { schedule: ReportedSchedule }) {
  const timeType = calendar?.start === undefined ? "number" : "date";
  const fieldsWith = (label: string, usual: number) => (
    <>
      <Select name="resource" label="Resource" options={[...distinctNames(resources)]} />
      <Input name="units" label={label} type="number" usual={usual} required />
      <Input name="from" label="From (optional)" type={timeType} />
      <Input name="to" label="Until (optional)" type={timeType} />
    </>
  );
  return (
    <Section
      id="questions"
      title="What if"
      lead="The agents negotiate on trial. Nothing changes until you adopt an answer."
    >
      {resources.length > 0 && (
        <>
          <Question title="What would help most?">
            <Buttons>
              <Button kind="primary" onClick={() => askWhatIf({ kind: "units" })}>
                Try one more of each resource
              </Button>
            </Buttons>
          </Question>
          <Question title="A hire">
            <Form
              submit="Try this hire"
              send={(valueAt) => askWhatIf({ kind: "hire", ...periodIn(valueAt), units: Number(valueAt("units")) })}
            >
              {fieldsWith("How many more", 1)}
            </Form>
          </Question>
          <Question title="A breakdown, or fewer units">
            <Form
              submit="Try this capacity"
              send={(valueAt) =>
                askWhatIf({ kind: "capacity", ...periodIn(valueAt), capacity: Number(valueAt("units")) })
              }
            >
              {fieldsWith("How many are left", 0)}
            </Form>
          </Question>
        </>
      )}
      <Question title="Another priority">
        <Form
          submit="Try this priority"
          send={(valueAt) =>
            askWhatIf({ kind: "priority", project: valueAt("project"), weight: Number(valueAt("weight")) })
          }
        >
          <Select name="project" label="Project" options={[...distinctNames(projects)]} />
          <Input name="weight" label="Priority" type="number" usual={3} required />
        </Form>
      </Question>
      <Question title="A further project">
        <Buttons>
          <PickButton take={askAboutPlan}>Choose its file</PickButton>
        </Buttons>
      </Question>
    </Section>
  );
}
