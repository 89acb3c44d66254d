// Standard error: warnings, and on a terminal one line of progress that they never run into.
import type { Progress } from "../../protocol/negotiation.ts";

const BAR_WIDTH = 20;

export function warn(text: string): void {
  showStatus("");
  process.stderr.write(`entente: ${text}\n`);
}

/** Replaces the status line. An empty text clears it. */
export function showStatus(text: string): void {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === "dumb") return;
  stderr.cursorTo(0);
  stderr.write(text.slice(0, Math.max(0, (stderr.columns || 80) - 1)));
  stderr.clearLine(1);
}

export function describeProgress({ stage, done, rounds, cost }: Progress): string {
  const filled = Math.round(BAR_WIDTH * Math.min(1, Math.max(0, done)));
  const bar = "█".repeat(filled) + "░".repeat(BAR_WIDTH - filled);
  return `${bar} ${stage}, round ${rounds}${cost === undefined ? "" : `, cost ${formatNumber(cost)}`}`;
}

export function formatNumber(number: number): string {
  return String(Number(number.toFixed(2)));
}
