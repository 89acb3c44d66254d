// Controls and forms. In a form that is sent as a whole, what was entered outlasts a new drawing of the view.
import { type Attributes, type Child, el, fill } from "./dom.ts";

export type Option = readonly [value: string, text: string];

const entered = new Map<string, string>();

export function captioned(text: string, control: Child, hint?: string): HTMLElement {
  return el("label", { class: "captioned" }, el("span", {}, text), control, hint && el("small", {}, hint));
}

/** Where an input's type is `number`, it takes no negative one. */
export function inputOf(type: "text" | "number" | "date", attributes: Attributes): HTMLInputElement {
  return el("input", { type, ...(type === "number" && { min: 0, step: "any" }), ...attributes });
}

export function optionsOf(options: readonly Option[], chosen?: string): HTMLElement[] {
  return options.map(([value, text]) => el("option", { value, selected: value === chosen }, text));
}

function remembered(caption: string, key: string, control: HTMLInputElement | HTMLSelectElement): HTMLElement {
  control.dataset.key = key;
  control.addEventListener("input", () => entered.set(key, control.value));
  return captioned(caption, control);
}

export function rememberedInput(caption: string, key: string, type: "number" | "date", usual = "", required = false) {
  return remembered(caption, key, inputOf(type, { value: entered.get(key) ?? usual, required }));
}

/** The options may be in groups, by the groups' titles. */
export function rememberedSelect(caption: string, key: string, options: Option[] | Record<string, Option[]>) {
  const chosen = entered.get(key);
  const children = Array.isArray(options)
    ? optionsOf(options, chosen)
    : Object.entries(options).map(
        ([label, members]) => members.length > 0 && fill(el("optgroup", { label }), optionsOf(members, chosen)),
      );
  return remembered(caption, key, fill(el("select", { "aria-label": caption }), children));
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
