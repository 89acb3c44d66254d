import { Form, Input, type Option, Select } from "../../../components/preact/form.tsx";
import { Section } from "../../../components/preact/layout.tsx";
import { notify } from "../../../components/preact/notices.tsx";
import { correct } from "../actions.ts";
import type { Entry } from "./entries.ts";

export function NameForms({ entries }: { entries: readonly Entry[] }) {
  const options = [...new Map(entries.map(({ id, name }): Option => [id, name]))];
  const join = (first: string, second: string) =>
    first === second
      ? notify("choose two different names")
      : correct({ of: "answer", decisions: { same: [[first, second]] } });
  const add = (id: string, capacity: string) =>
    entries.some((each) => [each.id, ...each.aliases].some((name) => name.toLowerCase() === id.toLowerCase()))
      ? notify(`${id} is in the register already`)
      : correct({ of: "resource", id, values: { shared: true, capacity } });
  return (
    <>
      {options.length > 1 && (
        <Section
          id="join"
          title="Join two names"
          lead="Where plans have two names for one thing, it is booked only once when you join them."
        >
          <Form class="form-row" submit="Join" send={(valueAt) => join(valueAt("first"), valueAt("second"))}>
            <Select name="first" label="This resource" options={options} />
            <Select name="second" label="Is the same as" options={options} usual={options[1]?.[0]} />
          </Form>
        </Section>
      )}
      <Section
        id="new-resource"
        title="Add a resource"
        lead="For one that no plan names yet, such as a person whom tasks ask for by a skill."
      >
        <Form
          class="form-row"
          submit="Add resource"
          clears
          send={(valueAt) => add(valueAt("name"), valueAt("capacity"))}
        >
          <Input name="name" label="Name of the new resource" required />
          <Input name="capacity" label="Its capacity" type="number" usual={1} required />
        </Form>
      </Section>
    </>
  );
}
