// Controls that pass each change on at once.
import { el, fill } from "../../../components/dom.ts";
import { captioned, inputOf, type Option, optionsOf } from "../../../components/forms.ts";

/** Typing a date passes through other valid dates, so a date waits this long for the next key. */
const DATE_PAUSE_MS = 900;

export interface Field {
  /** Its accessible name. */
  readonly label: string;
  /** Tells it from the other controls of the view; by default the label. */
  readonly key?: string;
  readonly isChanged?: boolean;
  readonly placeholder?: string;
}

/** Resolves with whether the value was taken. */
type Commit<Value> = (value: Value) => Promise<boolean>;

const attributesOf = ({ label, key = label, isChanged, placeholder }: Field) => ({
  "aria-label": label,
  "data-key": key,
  class: isChanged ? "changed" : undefined,
  placeholder,
});

/** An empty field gives null. Its `defaultValue` is the last value that it has passed on. */
export function inputField(
  type: "text" | "number" | "date",
  field: Field,
  value: string | number | undefined,
  commit: Commit<string | null>,
): HTMLInputElement {
  const input = inputOf(type, { value, ...attributesOf(field) });
  input.classList.toggle("blank-date", type === "date" && !value);
  let timer = 0;
  const send = async () => {
    clearTimeout(timer);
    if (input.validity.badInput) input.setAttribute("aria-invalid", "true");
    if (input.value === input.defaultValue || input.validity.badInput) return;
    input.defaultValue = input.value;
    input.setAttribute("aria-invalid", String(!(await commit(input.value.trim() || null))));
  };
  input.addEventListener("change", () => {
    clearTimeout(timer);
    if (type !== "date") void send();
    else if (!input.value.startsWith("0")) timer = window.setTimeout(send, DATE_PAUSE_MS);
  });
  input.addEventListener("blur", send);
  return input;
}

export function selectField(field: Field, options: readonly Option[], value: string, commit: Commit<string>) {
  const select = fill(el("select", attributesOf(field)), optionsOf(options, value));
  select.addEventListener("change", async () => {
    if (!(await commit(select.value))) select.value = value;
  });
  return select;
}

export function checkField(text: string, isChecked: boolean, commit: Commit<boolean>): HTMLElement {
  const box = el("input", { type: "checkbox", checked: isChecked, "data-key": text });
  box.addEventListener("change", async () => {
    if (!(await commit(box.checked))) box.checked = !box.checked;
  });
  return el("label", { class: "check" }, box, text);
}

/** A control under its name. */
export const withCaption = (control: HTMLElement, hint?: string) =>
  captioned(control.getAttribute("aria-label") ?? "", control, hint);

/** Of a field that lists names with commas between them. */
export const namesIn = (value: string | null) => value?.split(",").map((each) => each.trim()) ?? null;
