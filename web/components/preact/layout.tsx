import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";

interface Parent {
  readonly children?: ComponentChildren;
}

interface SectionProps extends Parent {
  /** For links. No other element of the page has it. */
  readonly id: string;
  readonly title: string;
  readonly lead?: ComponentChildren;
  readonly class?: string;
}

export function Section({ id, title, lead, class: className, children }: SectionProps) {
  return (
    <section id={id} class={className} aria-labelledby={`${id}-title`}>
      <h2 id={`${id}-title`}>{title}</h2>
      {lead && <p class="lead">{lead}</p>}
      {children}
    </section>
  );
}

/** What a view shows before it has any content. */
export function Placeholder({ title, children }: Parent & { title: string }) {
  return (
    <section class="placeholder">
      <h2>{title}</h2>
      <p>{children}</p>
    </section>
  );
}

/** It stays as the user has left it, and its content is drawn only when it is open. */
export function Disclosure(props: Parent & { summary: ComponentChildren; isOpenAtFirst?: boolean }) {
  const [choice, setChoice] = useState<boolean>();
  const isOpen = choice ?? props.isOpenAtFirst ?? false;
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => setChoice(currentTarget.open)}>
      <summary>{props.summary}</summary>
      {isOpen && props.children}
    </details>
  );
}

interface ButtonProps extends Parent {
  readonly onClick: () => unknown;
  readonly kind?: "primary" | "quiet" | "danger";
  /** Its accessible name, where its text is not enough. */
  readonly label?: string;
  readonly disabled?: boolean;
}

export function Button({ onClick, kind, label, disabled, children }: ButtonProps) {
  return (
    <button type="button" class={kind} aria-label={label} disabled={disabled} onClick={() => onClick()}>
      {children}
    </button>
  );
}

export const Buttons = ({ children }: Parent) => <div class="buttons">{children}</div>;

export const Figures = ({ children }: Parent) => <dl class="figures">{children}</dl>;

export function Figure({ label, note, children }: Parent & { label: string; note?: ComponentChildren }) {
  return (
    <div>
      <dt>{label}</dt>
      <dd>
        {children}
        {note && <small>{note}</small>}
      </dd>
    </div>
  );
}

/** What the user should check. Nothing, if there is none. */
export function Remarks({ texts }: { texts: readonly string[] }) {
  if (texts.length === 0) return null;
  return (
    <ul class="remarks">
      {texts.map((text) => (
        <li>{text}</li>
      ))}
    </ul>
  );
}
