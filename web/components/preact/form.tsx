// A form that is sent as a whole. What was entered in it outlasts the server's updates.
import type { ComponentChildren, InputHTMLAttributes, TargetedSubmitEvent } from "preact";
import { useState } from "preact/hooks";

export type Option = readonly [value: string, text: string];
/** A list, or lists by the titles of their groups. */
export type Options = readonly Option[] | Readonly<Record<string, readonly Option[]>>;
/** By the controls' names, trimmed. A control that is not drawn, or a box that is not ticked, gives "". */
export type Values = (name: string) => string;

interface FormProps {
  /** The text of its button. */
  readonly submit: string;
  /** The form takes no second click until this has settled. */
  readonly send: (valueAt: Values) => unknown;
  /** It is emptied once `send` has resolved with true. */
  readonly clears?: boolean;
  readonly isPrimary?: boolean;
  readonly disabled?: boolean;
  /** By default two columns; `form-row` is one line. */
  readonly class?: string;
  readonly children?: ComponentChildren;
}

export function Form({ submit, send, clears, isPrimary, disabled, class: layout = "form-grid", children }: FormProps) {
  const [isSending, setSending] = useState(false);
  const onSubmit = async (event: TargetedSubmitEvent<HTMLFormElement>) => {
    event.preventDefault();
    if (isSending) return;
    const form = event.currentTarget;
    const data = new FormData(form);
    setSending(true);
    try {
      if ((await send((name) => String(data.get(name) ?? "").trim())) === true && clears) form.reset();
    } finally {
      setSending(false);
    }
  };
  return (
    <form class={layout} onSubmit={onSubmit}>
      {children}
      <button type="submit" class={isPrimary ? "primary" : undefined} disabled={disabled} aria-disabled={isSending}>
        {submit}
      </button>
    </form>
  );
}

export function Captioned({ label, hint, children }: { label: string; hint?: string; children: ComponentChildren }) {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: the control is among the children
    <label class="captioned">
      <span>{label}</span>
      {children}
      {hint && <small>{hint}</small>}
    </label>
  );
}

export type InputType = "text" | "number" | "date";

/** A number is not negative, and may have a fraction. */
export const attributesOf = (type: InputType) =>
  (type === "number" ? { type, min: 0, step: "any" } : { type }) as InputHTMLAttributes<HTMLInputElement>;

interface ControlProps {
  readonly name: string;
  readonly label: string;
  readonly hint?: string;
  /** Its value until the user enters another. */
  readonly usual?: string | number;
}

interface InputProps extends ControlProps {
  readonly type?: InputType;
  readonly required?: boolean;
  readonly placeholder?: string;
  readonly min?: string | number;
  readonly max?: string | number;
}

export function Input({ label, hint, usual = "", type = "text", ...rest }: InputProps) {
  return (
    <Captioned label={label} hint={hint}>
      <input aria-label={label} defaultValue={String(usual)} {...attributesOf(type)} {...rest} />
    </Captioned>
  );
}

interface SelectProps extends ControlProps {
  readonly options: Options;
  /** For a form whose other controls depend on this one. */
  readonly onChange?: (value: string) => void;
}

export function Select({ name, label, hint, usual, options, onChange }: SelectProps) {
  return (
    <Captioned label={label} hint={hint}>
      <select name={name} aria-label={label} onChange={({ currentTarget }) => onChange?.(currentTarget.value)}>
        <OptionList options={options} usual={usual?.toString()} />
      </select>
    </Captioned>
  );
}

export function Check({ name, label, usual }: { name: string; label: string; usual?: boolean }) {
  return (
    <label class="check">
      <input type="checkbox" name={name} defaultChecked={usual} />
      {label}
    </label>
  );
}

export function OptionList({ options, usual }: { options: Options; usual?: string }) {
  const listOf = (members: readonly Option[]) =>
    members.map(([value, text]) => (
      <option key={value} value={value} {...{ defaultSelected: value === usual }}>
        {text}
      </option>
    ));
  if (Array.isArray(options)) return listOf(options);
  return Object.entries(options).map(
    ([label, members]) =>
      members.length > 0 && (
        <optgroup key={label} label={label}>
          {listOf(members)}
        </optgroup>
      ),
  );
}
