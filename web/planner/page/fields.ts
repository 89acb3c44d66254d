// Controls that pass each change on at once.
import { type Child, el } from "../../components/dom.ts";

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
  const input = el("input", { type, value, ...(type === "number" && { min: 0, step: "any" }), ...attributesOf(field) });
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

export function selectField(
  field: Field,
  options: readonly (readonly [value: string, text: string])[],
  value: string,
  commit: Commit<string>,
): HTMLSelectElement {
  const select = el(
    "select",
    attributesOf(field),
    ...options.map(([each, text]) => el("option", { value: each, selected: each === value }, text)),
  );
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

export function captioned(text: string, control: Child, hint?: string): HTMLElement {
  return el("label", { class: "captioned" }, el("span", {}, text), control, hint && el("small", {}, hint));
}
