// Controls that pass each change on at once. They show the server's value, except while a change is under way.
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { attributesOf, Captioned, type InputType, OptionList, type Options } from "./form.tsx";
import { notify } from "./notices.tsx";

/** Typing a date passes through other valid dates, so a date waits this long for the next key. */
const DATE_PAUSE_MS = 900;
/** The server's state comes a little after its answer. */
const STATE_DELAY_MS = 1000;

/** Resolves with whether the value was taken, as `attempt` does. */
type Commit<Value> = (value: Value) => Promise<boolean>;

interface FieldProps {
  /** Its accessible name. */
  readonly label: string;
  /** A text above it; true for the label. */
  readonly caption?: string | true;
  readonly hint?: string;
  /** Marks a value that the user has set. */
  readonly isChanged?: boolean;
}

function useCommitted<Value>(value: Value, commit: Commit<Value>): [shown: Value, send: (next: Value) => void] {
  const [sent, setSent] = useState<{ value: Value; isTaken?: boolean }>();
  const forget = (change: typeof sent) => setSent((last) => (last === change ? undefined : last));
  useEffect(() => {
    if (sent?.isTaken || sent?.value === value) forget(sent);
  }, [value]);
  const send = async (next: Value) => {
    const change = { value: next, isTaken: false };
    setSent(change);
    change.isTaken = await commit(next);
    setTimeout(() => forget(change), change.isTaken ? STATE_DELAY_MS : 0);
  };
  return [sent ? sent.value : value, send];
}

function withCaption({ label, caption, hint }: FieldProps, control: VNode) {
  if (caption === undefined) return control;
  return (
    <Captioned label={caption === true ? label : caption} hint={hint}>
      {control}
    </Captioned>
  );
}

interface InputFieldProps extends FieldProps {
  readonly type?: InputType;
  readonly value: string | number | undefined;
  readonly placeholder?: string;
  /** An empty field gives null. */
  readonly commit: Commit<string | null>;
}

export function InputField(props: InputFieldProps) {
  const { type = "text", label, value, placeholder, isChanged, commit } = props;
  const [shown, send] = useCommitted(String(value ?? ""), (text) => commit(text.trim() || null));
  const [typed, setTyped] = useState<string>();
  const timer = useRef(0);
  /** Enter and leaving the field can both end one entry. */
  const isEntering = useRef(false);
  const finish = (input: HTMLInputElement) => {
    clearTimeout(timer.current);
    if (input.validity.badInput) {
      notify(`${label} is not changed: that is not a ${type === "date" ? "whole date" : "number"}`);
      input.value = shown;
    } else if (isEntering.current && input.value !== shown) send(input.value);
    isEntering.current = false;
    setTyped(undefined);
  };
  const onInput = (input: HTMLInputElement) => {
    clearTimeout(timer.current);
    isEntering.current = true;
    setTyped(input.value);
    if (type === "date" && !input.validity.badInput && !input.value.startsWith("0"))
      timer.current = window.setTimeout(() => input.validity.badInput || finish(input), DATE_PAUSE_MS);
  };
  return withCaption(
    props,
    <input
      {...attributesOf(type)}
      aria-label={label}
      placeholder={placeholder}
      class={isChanged ? "changed" : type === "date" && shown === "" ? "blank-date" : undefined}
      value={typed ?? shown}
      onInput={({ currentTarget }) => onInput(currentTarget)}
      onChange={({ currentTarget }) => type === "date" || finish(currentTarget)}
      onKeyDown={({ key, currentTarget }) => key === "Enter" && finish(currentTarget)}
      onBlur={({ currentTarget }) => finish(currentTarget)}
    />,
  );
}

export function SelectField(props: FieldProps & { options: Options; value: string; commit: Commit<string> }) {
  const [shown, send] = useCommitted(props.value, props.commit);
  return withCaption(
    props,
    <select
      aria-label={props.label}
      class={props.isChanged ? "changed" : undefined}
      value={shown}
      onChange={({ currentTarget }) => send(currentTarget.value)}
    >
      <OptionList options={props.options} />
    </select>,
  );
}

interface CheckFieldProps {
  readonly label: string;
  /** The text beside it, if that is not the label. */
  readonly caption?: string;
  readonly value: boolean;
  readonly commit: Commit<boolean>;
}

export function CheckField({ label, caption = label, value, commit }: CheckFieldProps) {
  const [shown, send] = useCommitted(value, commit);
  return (
    <label class="check">
      <input
        type="checkbox"
        aria-label={label}
        checked={shown}
        onChange={({ currentTarget }) => send(currentTarget.checked)}
      />
      {caption}
    </label>
  );
}

/** Of a field that lists names with commas between them. */
export const namesIn = (value: string | null) => value?.split(",").map((each) => each.trim()) ?? null;
