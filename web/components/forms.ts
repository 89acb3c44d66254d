// Controls of a form that is sent as a whole. What was entered outlasts a new drawing of the view.
import { el, fill } from "./dom.ts";

type Option = readonly [value: string, text: string];

const entered = new Map<string, string>();

function remembered<Control extends HTMLInputElement | HTMLSelectElement>(key: string, control: Control): Control {
  control.dataset.key = key;
  control.addEventListener("input", () => entered.set(key, control.value));
  return control;
}

export function rememberedInput(type: "number" | "date", key: string, usual = "", required = false): HTMLInputElement {
  const value = entered.get(key) ?? usual;
  return remembered(key, el("input", { type, value, required, ...(type === "number" && { min: 0, step: "any" }) }));
}

/** The options may be in groups, by the groups' titles. */
export function rememberedSelect(
  key: string,
  label: string,
  options: readonly Option[] | Readonly<Record<string, readonly Option[]>>,
): HTMLSelectElement {
  const optionOf = ([value, text]: Option) => el("option", { value, selected: value === entered.get(key) }, text);
  const children = Array.isArray(options)
    ? options.map(optionOf)
    : Object.entries(options as Record<string, readonly Option[]>).map(
        ([title, members]) => members.length > 0 && fill(el("optgroup", { label: title }), members.map(optionOf)),
      );
  return remembered(key, fill(el("select", { "aria-label": label }), children));
}

/** `send` is given the values of the form's controls, by their keys. */
export function submitting(
  form: HTMLFormElement,
  send: (valueAt: (key: string) => string) => unknown,
): HTMLFormElement {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    send((key) => form.querySelector<HTMLInputElement>(`[data-key="${key}"]`)?.value ?? "");
  });
  return form;
}
