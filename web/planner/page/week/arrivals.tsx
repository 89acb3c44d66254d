// Dropped files that are not surely a new save of a kept one. None replaces anything until the planner says so.
import { Form, Select } from "../../../components/preact/form.tsx";
import { Button, Buttons, Disclosure, Section } from "../../../components/preact/layout.tsx";
import { sentence } from "../../../components/wording.ts";
import type { FileView, KeptView } from "../../state.ts";
import { send } from "../actions.ts";
import { plainMessage } from "../wording.ts";

export function Arrivals({ arrivals, files }: Pick<KeptView, "arrivals"> & { files: readonly FileView[] }) {
  if (arrivals.length === 0) return null;
  const question = ({ name, text, candidates }: KeptView["arrivals"][number]) => {
    const answer = (query: Record<string, string>) => send("arrival", { name, ...query });
    const others = files.flatMap((file) => (candidates.includes(file.name) ? [] : [[file.name, file.name] as const]));
    return (
      <fieldset key={name} class="question">
        <legend>
          <strong>{name}</strong>: {sentence(plainMessage(text))}
        </legend>
        <Buttons>
          {candidates.map((replaces) => (
            <Button key={replaces} onClick={() => answer({ replaces })}>
              Replace {replaces}
            </Button>
          ))}
          <Button onClick={() => answer({})}>Add as a further file</Button>
          <Button onClick={() => answer({ discard: "1" })}>Discard</Button>
        </Buttons>
        {others.length > 0 && (
          <Disclosure summary="It replaces another file">
            <Form class="form-row" submit="Replace" send={(valueAt) => answer({ replaces: valueAt("file") })}>
              <Select name="file" label={`The file that ${name} replaces`} options={others} />
            </Form>
          </Disclosure>
        )}
      </fieldset>
    );
  };
  return (
    <Section
      id="arrivals"
      class="problem"
      title={arrivals.length === 1 ? "What is to become of this file?" : "What is to become of these files?"}
      lead="Nothing is replaced until you say so."
    >
      {arrivals.map(question)}
    </Section>
  );
}
