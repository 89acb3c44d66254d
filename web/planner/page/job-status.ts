// The button that starts a negotiation, and the strip that shows what the server is doing.

import { button, el, formatNumber } from "../../components/dom.ts";
import { post } from "../../components/server-link.ts";
import type { PlannerState } from "../state.ts";
import { negotiate } from "./actions.ts";
import { attempt } from "./shell.ts";

export class JobStatus {
  /** One button starts and stops, so that the keyboard's focus stays on it. */
  readonly button = button("Negotiate", () => this.act(), { class: "primary", disabled: true });
  private readonly text = el("span", { role: "status" });
  private readonly detail = el("span", { class: "muted" });
  private readonly bar = el("progress", { "aria-label": "Progress", hidden: true });
  readonly strip = el("p", { hidden: true }, this.text, this.bar, this.detail);
  readonly reading = el("span", { class: "reading", role: "status" });
  private isSearching = false;

  update({ job, reading, result, isOutdated }: PlannerState): void {
    const progress = job?.progress;
    this.isSearching = job !== null && job.kind !== "read";
    this.button.textContent = this.isSearching ? "Stop" : result ? "Negotiate again" : "Negotiate";
    this.button.disabled = !this.isSearching && reading.portfolio === undefined;
    this.reading.textContent = job?.kind === "read" ? "Reading the files…" : "";
    const working = workingText(job);
    const outdated = isOutdated
      ? "The plans or the settings have changed since the last negotiation, whose schedule and files are still shown."
      : "";
    const leftOut = result === null ? [] : reading.files.flatMap(({ name, error }) => (error ? name : []));
    const incomplete =
      leftOut.length > 0 ? `The schedule is without the files that could not be read: ${leftOut.join(", ")}.` : "";
    const text = this.isSearching ? working : outdated || incomplete;
    if (this.text.textContent !== text) this.text.textContent = text;
    this.strip.hidden = text === "";
    this.strip.className = this.isSearching ? "working" : "outdated";
    this.bar.hidden = !this.isSearching;
    if (progress) this.bar.value = progress.done;
    else this.bar.removeAttribute("value");
    const cost = progress?.cost === undefined ? "" : ` · best cost so far ${formatNumber(progress.cost)}`;
    this.detail.textContent = progress && job?.kind === "negotiate" ? `Round ${progress.rounds}${cost}` : "";
  }

  private act(): void {
    void (this.isSearching ? attempt(() => post("stop")) : negotiate());
  }
}

function workingText(job: PlannerState["job"]): string {
  if (job?.isStopping) return job.kind === "negotiate" ? "Stopping, with the best schedule so far" : "Stopping";
  if (job?.progress === undefined) return "Starting the agents";
  return job.kind === "negotiate" ? "The agents are negotiating" : `On trial: ${job.progress.stage}`;
}
