// Dragging a bar fixes its activity's start, by whole days or slots.

import { dayOfText, dayText } from "../../../model/time/calendar/dates.ts";
import { dateWithWeekday } from "../../components/time-axis.ts";
import type { ChartHooks } from "../context.ts";
import type { Tooltip } from "./details/tooltip.ts";
import type { View } from "./scale/view.ts";
import type { Viewport } from "./viewport.ts";

/** A shorter way is a click. */
const LEAST_PIXELS = 5;

export function dragStarts(viewport: Viewport, viewOf: () => View, tooltip: Tooltip, hooks: ChartHooks): void {
  viewport.tree.addEventListener("pointerdown", (down) => {
    const row = viewport.rowAt(down);
    const bar = (down.target as Element).closest<HTMLElement>(".movable [data-activity]");
    if (down.button !== 0 || bar === null || row === undefined) return;
    const { unitPixels, positions } = viewOf();
    const first = positions.timeline && row.startDate ? dayOfText(row.startDate) : row.start;
    const earliest = positions.timeline ? -Infinity : 0;
    let start = first;
    const drag = new AbortController();
    const { signal } = drag;
    const end = () => {
      drag.abort();
      bar.style.translate = "";
      tooltip.hide();
    };
    const move = ({ clientX }: PointerEvent) => {
      const pixels = clientX - down.clientX;
      start = Math.abs(pixels) < LEAST_PIXELS ? first : Math.max(earliest, first + Math.round(pixels / unitPixels));
      bar.style.translate = `${(start - first) * unitPixels}px`;
      tooltip.say(
        `Fix start: ${positions.timeline ? dateWithWeekday(start) : `slot ${start}`}`,
        bar.getBoundingClientRect(),
      );
    };
    const drop = () => {
      end();
      if (start !== first) hooks.fixStart(row.project.id, row.id, positions.timeline ? dayText(start) : String(start));
    };
    addEventListener("pointermove", move, { signal });
    addEventListener("pointerup", drop, { signal });
    addEventListener("pointercancel", end, { signal });
    addEventListener("keydown", ({ key }) => key === "Escape" && end(), { signal });
  });
}
