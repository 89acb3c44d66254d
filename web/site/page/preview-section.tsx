// A preview, and the buttons that commit or discard it.
import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { counted } from "../../../base/text.ts";
import { Button, Buttons, Figures, Remarks, Section } from "../../components/preact/layout.tsx";
import { ask } from "../../components/preact/notices.tsx";
import { post } from "../../components/server-link.ts";
import { readableDates } from "../../components/wording.ts";
import type { AgentPageState, PreviewView } from "../state.ts";

interface PreviewProps {
  readonly preview: PreviewView;
  readonly state: AgentPageState;
  readonly figures: ComponentChildren;
  readonly remarks?: readonly string[];
  readonly onCommitted?: () => void;
  readonly children: ComponentChildren;
}

export function PreviewSection({ preview, state, figures, remarks = [], onCommitted, children }: PreviewProps) {
  const { id, title, needsApproval, isOutdated, project } = preview;
  /** The preview for which the removal of tasks is confirmed. */
  const [confirmed, setConfirmed] = useState<string>();
  const start = useRef<HTMLDivElement>(null);
  useEffect(() => start.current?.scrollIntoView({ block: "nearest" }), [id]);
  const [removed, isBlocked] = [project?.removed.length ?? 0, state.isBusy || !state.takesChanges];
  const commit = async () => {
    if (await ask(() => post("commit", { id, remove: confirmed === id ? "on" : "" }))) onCommitted?.();
  };
  const allRemarks = [
    ...(isOutdated ? ["Another revision has come since this preview, so it no longer holds."] : []),
    ...remarks,
    ...(needsApproval ? ["It would wait for the operator's approval, and is negotiated again then."] : []),
  ];
  return (
    <Section id="preview" title={`Preview: ${readableDates(title)}`} lead="Nothing is committed yet.">
      <div class="stack" ref={start}>
        <Figures>{figures}</Figures>
        <Remarks texts={allRemarks} />
        {removed > 0 && (
          <label class="check alarm">
            <input
              type="checkbox"
              checked={confirmed === id}
              onChange={({ currentTarget }) => setConfirmed(currentTarget.checked ? id : undefined)}
            />
            The file is complete: remove {counted(removed, "task")} from the plan
          </label>
        )}
        <Buttons>
          {isOutdated ? (
            <Button kind="primary" disabled={isBlocked} onClick={() => ask(() => post("preview-again", { id }))}>
              Preview again
            </Button>
          ) : (
            <Button kind="primary" disabled={isBlocked || (removed > 0 && confirmed !== id)} onClick={commit}>
              Commit this change
            </Button>
          )}
          <Button disabled={state.isBusy} onClick={() => ask(() => post("discard"))}>
            Discard
          </Button>
        </Buttons>
      </div>
      {children}
    </Section>
  );
}
