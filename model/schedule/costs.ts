// Costs with their units.
import type { Calendar } from "../time/calendar/calendar.ts";

const amountText = (amount: number) => amount.toLocaleString("en", { maximumFractionDigits: 2 });

/** A weighted day is what a delay of one of the market's days costs at priority 1. Without a calendar, a cost is a plain number. */
export function formatDelayCost(cost: number, calendar: Calendar | undefined): string {
  if (calendar === undefined) return amountText(cost);
  const days = amountText(cost / calendar.slotsPerDay);
  return `${days} weighted ${days === "1" ? "day" : "days"}`;
}

/** Prices and move costs. `currency` is as the register writes it, such as `EUR` or `£`. */
export function formatMoney(amount: number, currency?: string): string {
  return `${amountText(amount)} ${currency ?? "in money"}`;
}
