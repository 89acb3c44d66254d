import { type Period, type Profile, peakOf, periodsOf, restOf } from "./profile.ts";

/** What a resource has for good. One that is there for a time only has its peak. */
export const usualCapacityOf = (capacity: Profile): number => restOf(capacity) || peakOf(capacity);

/** The periods with less than the usual capacity, each with what is left. The last may never end. */
export function outagesOf(capacity: Profile): Period[] {
  const usual = usualCapacityOf(capacity);
  return periodsOf(capacity).filter(({ from, to, value }) => to > from && value < usual);
}
