// The strip under the bar: what the server is doing, and what the planner must know of the schedule that is shown.
import { counted } from "../../../base/text.ts";
import { linkTo } from "../../components/preact/route.ts";
import { sentence } from "../../components/wording.ts";
import type { PlannerState } from "../state.ts";
import { searchOf, standingOf } from "./state-parts.ts";
import { plainMessage } from "./wording.ts";

type Job = NonNullable<PlannerState["job"]>;

export function StatusStrip({ state }: { state: PlannerState }) {
  const search = searchOf(state);
  if (search) return <Working job={search} />;
  const { kept, reading, result, isOutdated } = state;
  const { notice, standing, arrivals = [] } = kept ?? {};
  const unread = result === null ? [] : reading.files.flatMap(({ name, error }) => (error ? name : []));
  const wasStopped = standingOf(kept)?.wasStopped;
  return (
    <div role="status">
      {notice && (
        <p class={notice.kind}>
          {notice.kind === "failure" && <strong>No new schedule.</strong>}
          <span>{sentence(plainMessage(notice.text))}</span>
        </p>
      )}
      {arrivals.length > 0 ? (
        <p class="outdated">
          <a href={linkTo("plans", "arrivals")}>
            {counted(arrivals.length, "dropped file waits", "dropped files wait")} for your answer.
          </a>
        </p>
      ) : isOutdated ? (
        <p class="outdated">
          <span>
            The schedule and the downloads are still those of revision {standing}, without{" "}
            <a href={linkTo("plans", "next-revision")}>what has changed since</a>.
          </span>
        </p>
      ) : (
        unread.length > 0 && (
          <p class="outdated">The schedule is without the files that could not be read: {unread.join(", ")}.</p>
        )
      )}
      {wasStopped && !isOutdated && (
        <p>You stopped the search for revision {standing}. Negotiating again may improve it.</p>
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
