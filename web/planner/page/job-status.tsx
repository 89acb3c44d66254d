// The button that starts a negotiation, and the strip that shows what the server is doing.
import { Button } from "../../components/preact/layout.tsx";
import { attempt } from "../../components/preact/notices.tsx";
import { post } from "../../components/server-link.ts";
import type { PlannerState } from "../state.ts";
import { negotiate } from "./actions.ts";

type Job = NonNullable<PlannerState["job"]>;

const searchOf = ({ job }: PlannerState) => (job === null || job.kind === "read" ? undefined : job);

export function BarActions({ state }: { state: PlannerState }) {
  const { job, reading, result } = state;
  const search = searchOf(state);
  return (
    <>
      <span role="status">{job?.kind === "read" && "Reading the files…"}</span>
      {/* One button starts and stops, so that the keyboard's focus stays on it. */}
      <Button
        kind="primary"
        disabled={!search && reading.portfolio === undefined}
        onClick={search ? () => attempt(() => post("stop")) : negotiate}
      >
        {search ? "Stop" : result ? "Negotiate again" : "Negotiate"}
      </Button>
    </>
  );
}

export function StatusStrip({ state }: { state: PlannerState }) {
  const search = searchOf(state);
  if (search) return <Working job={search} />;
  const { reading, result, isOutdated } = state;
  const leftOut = result === null ? [] : reading.files.flatMap(({ name, error }) => (error ? name : []));
  return (
    <div role="status">
      {isOutdated ? (
        <p class="outdated">
          The plans or the settings have changed since the last negotiation, whose schedule and files are still shown.
        </p>
      ) : (
        leftOut.length > 0 && (
          <p class="outdated">The schedule is without the files that could not be read: {leftOut.join(", ")}.</p>
        )
      )}
    </div>
  );
}

function Working({ job }: { job: Job }) {
  const { progress } = job;
  return (
    <p class="working">
      <span role="status">{workingText(job)}</span>
      <progress key={progress === undefined} aria-label="Progress" value={progress?.done} />
      <span class="muted">{progress && job.kind === "negotiate" && `Round ${progress.rounds}`}</span>
    </p>
  );
}

function workingText({ kind, progress, isStopping }: Job): string {
  if (isStopping) return "Stopping";
  if (progress === undefined) return "Starting the agents";
  return kind === "negotiate" ? "The agents are negotiating" : `On trial: ${progress.stage}`;
}
