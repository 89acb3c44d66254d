// What commands write to standard error.
import type { Progress } from "../../protocol/messages/negotiation.ts";

export { printWarning, showStatus, warn } from "../../run/standard-error.ts";

const BAR_WIDTH = 20;

export function describeProgress({ stage, done, rounds, cost }: Progress): string {
  const filled = Math.round(BAR_WIDTH * Math.min(1, Math.max(0, done)));
  const bar = "█".repeat(filled) + "░".repeat(BAR_WIDTH - filled);
  return `${bar} ${stage}, round ${rounds}${cost === undefined ? "" : `, cost ${formatNumber(cost)}`}`;
}

export function formatNumber(number: number): string {
  return String(Number(number.toFixed(2)));
}
