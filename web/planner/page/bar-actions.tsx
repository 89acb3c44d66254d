// Undo and redo, and the button that starts and stops a negotiation.
import { Button } from "../../components/preact/layout.tsx";
import { attempt, notify } from "../../components/preact/notices.tsx";
import { post } from "../../components/server-link.ts";
import { readableDates } from "../../components/wording.ts";
import type { PlannerState } from "../state.ts";
import { negotiate, send } from "./actions.ts";
import { searchOf } from "./state-parts.ts";

const STEPS = { undo: ["Undo", "Undone"], redo: ["Redo", "Done again"] } as const;

export function BarActions({ state }: { state: PlannerState }) {
  const { job, kept, reading, result } = state;
  const search = searchOf(state);
  const stepButton = (way: keyof typeof STEPS) => {
    const [verb, outcome] = STEPS[way];
    const change = search ? undefined : kept?.[way] && readableDates(kept[way]);
    const step = async () => change && (await send(way)) && notify(`${outcome}: ${change}`, "success");
    // A disabled button would lose the keyboard's focus with the last step.
    return (
      <button type="button" class="step" title={change && `${verb}: ${change}`} aria-disabled={!change} onClick={step}>
        {verb}
      </button>
    );
  };
  return (
    <>
      <span class="reading" role="status">
        {job?.kind === "read" && "Reading the files…"}
      </span>
      {kept && (
        <>
          {stepButton("undo")}
          {stepButton("redo")}
          {/* One button starts and stops, so that the keyboard's focus stays on it. */}
          <Button
            kind="primary"
            disabled={!search && reading.portfolio === undefined}
            onClick={search ? () => attempt(() => post("stop")) : negotiate}
          >
            {search ? "Stop" : result ? "Negotiate again" : "Negotiate"}
          </Button>
        </>
      )}
    </>
  );
}
