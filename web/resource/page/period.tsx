// The period that the diary or the statement shows, with the buttons that print and download it.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { SlotFormat } from "../../../model/time/slots/slot-format.ts";
import { InputField } from "../../components/preact/fields.tsx";
import { Button, Buttons } from "../../components/preact/layout.tsx";
import { urlOf } from "../../components/server-link.ts";
import { timeText } from "../../components/wording.ts";
import type { StandingView } from "../state.ts";

/** It follows the slots `[from, to)` until the owner enters a day. */
export function usePeriod({ calendar, revision, now }: StandingView, from: number, to: number) {
  const { timeline } = new SlotFormat(calendar);
  const textOf = (slot: number) => timeline?.dateOf(slot) ?? String(slot);
  const [chosen, setChosen] = useState<{ first?: string | null; last?: string | null }>({});
  const query = { first: chosen.first ?? textOf(from), last: chosen.last ?? textOf(to - 1) };
  const fieldOf = (end: "first" | "last", label: string) => (
    <InputField
      type={timeline ? "date" : "number"}
      label={label}
      caption
      value={query[end]}
      commit={async (value) => {
        setChosen((before) => ({ ...before, [end]: value }));
        return true;
      }}
    />
  );
  return {
    query,
    text: `${timeText(query.first)} to ${timeText(query.last)} · revision ${revision}, as of ${timeText(textOf(now))}`,
    fields: [fieldOf("first", "From"), fieldOf("last", "To")],
  };
}

interface ToolbarProps {
  /** The texts of the links, by their files. */
  readonly files: Readonly<Record<string, string>>;
  readonly query: Readonly<Record<string, string>>;
  readonly children: ComponentChildren;
}

export function Toolbar({ files, query, children }: ToolbarProps) {
  return (
    <div class="form-row owner-toolbar">
      {children}
      <Buttons>
        <Button onClick={() => print()}>Print</Button>
        {Object.entries(files).map(([name, text]) => (
          <a key={name} class="button" href={urlOf("download", { ...query, name })} download>
            {text}
          </a>
        ))}
      </Buttons>
    </div>
  );
}
