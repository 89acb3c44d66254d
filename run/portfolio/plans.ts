// The files of a kept portfolio, and the list of them in its settings.
import { extname } from "node:path";
import type { RunSettings } from "../../formats/settings/schema.ts";
import { uniqueName } from "../output/original-files.ts";
import { withChange } from "./history.ts";
import { nameInPlaceOf, type Place, stemOf } from "./match-file.ts";
import type { Arrival, KeptPlan, PortfolioRecord } from "./record.ts";

/** The dropped file takes the place of a kept one, with all that was decided about that, or else becomes a further one. */
export function withFile(
  record: PortfolioRecord,
  { name: givenName, hash, bytes }: Arrival,
  place: Place,
): PortfolioRecord {
  const { plans, settings } = record.draft;
  const old = plans.find(({ name }) => name === place.replaces);
  const others = plans.filter((each) => each !== old).map(({ name }) => name);
  // Loaded settings may have been waiting for this file.
  const awaited = settings.files.find(({ name }) => !others.includes(name) && stemOf(name) === stemOf(givenName));
  const listed = old?.name ?? awaited?.name;
  const wanted = listed === undefined ? givenName : nameInPlaceOf(listed, givenName);
  const name = uniqueName(wanted, new Set(others.map((each) => each.toLowerCase())), extname(wanted));
  const plan = { name, givenName, hash, bytes, savedAt: Date.now() };
  const next = old === undefined ? [...plans, plan] : plans.map((each) => (each === old ? plan : each));
  const files = settings.files.map((each) =>
    each.name === listed ? { ...each, name, ...(old && { projects: place.projects }) } : each,
  );
  const label = old
    ? `${givenName} replaces ${givenName === old.givenName ? "its last version" : old.givenName}`
    : `${name} is added`;
  const changed = withoutArrival(record, givenName);
  if (old?.hash === hash) return changed;
  return withChange(changed, label, { plans: next, settings: listing(next, { ...settings, files }) });
}

export function withoutFile(record: PortfolioRecord, name: string): PortfolioRecord {
  const { plans, settings } = record.draft;
  const old = plans.find((each) => each.name === name);
  if (old === undefined) throw new Error(`the portfolio has no file ${name}`);
  const isOther = (each: { name: string }) => each.name !== name;
  const change = { plans: plans.filter(isOther), settings: { ...settings, files: settings.files.filter(isOther) } };
  return withChange(record, `${old.givenName} is removed`, change);
}

export function withSettings(record: PortfolioRecord, label: string, settings: RunSettings): PortfolioRecord {
  return withChange(record, label, { settings: listing(record.draft.plans, settings) });
}

/** It takes the place of any other of its name that still waits. */
export function withArrival(record: PortfolioRecord, arrival: Arrival): PortfolioRecord {
  return { ...record, arrivals: [...withoutArrival(record, arrival.name).arrivals, arrival] };
}

export function withoutArrival(record: PortfolioRecord, name: string): PortfolioRecord {
  return { ...record, arrivals: record.arrivals.filter((each) => each.name !== name) };
}

function listing(plans: readonly KeptPlan[], settings: RunSettings): RunSettings {
  const unlisted = plans.filter(({ name }) => !settings.files.some((file) => file.name === name));
  return { ...settings, files: [...settings.files, ...unlisted.map(({ name }) => ({ name }))] };
}
