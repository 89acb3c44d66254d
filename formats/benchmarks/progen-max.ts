// ProGen/max's single-project format, `.sch`. Each arc gives the least time from one start to another, which may be negative.
import { basename, extname } from "node:path";
import { itemAt } from "../../base/defined.ts";
import { counted, quote } from "../../base/text.ts";
import { MAX_SLOT } from "../../model/limits.ts";
import { LINK_ENDS } from "../../model/plan/link.ts";
import { type Draft, type DraftLink, fail, type Place } from "../import/draft.ts";
import { orderOrFail } from "../import/resolve/references.ts";
import type { TextFile } from "../text/text-file.ts";
import { Fields } from "./fields.ts";
import { resourceId } from "./jobs.ts";

interface Arc {
  readonly at: Place;
  readonly from: number;
  readonly to: number;
  readonly lag: number;
}

export function isProgenMax(text: string): boolean {
  return /^\s*\d+([ \t]+\d+){1,3}\s*\n\s*0([ \t]+\d+){3,}[ \t]+\[/.test(text.slice(0, 20_000));
}

export function readProgenMax(file: TextFile): Draft {
  const fields = new Fields(file);
  const count = fields.count("the number of jobs") + 2;
  const { at } = fields;
  const [resourceCount = 0, ...others] = fields.restOfLine("the number of resources").split(" ").map(Number);
  if (others.some(Boolean)) fail(at, "only renewable resources are read from a ProGen/max file");
  const ids = Array.from({ length: Math.min(resourceCount, file.text.length) }, (_, index) => resourceId(index));
  const openLine = (job: number) => {
    fields.requireNewLine(`job ${job}`);
    const number = fields.number(`the number of job ${job}`);
    if (number !== job) fail(fields.at, `expected job ${job}, but this is job ${number}`);
    if (fields.number(`the modes of job ${job}`) !== 1) fail(fields.at, `job ${job} must have one mode`);
  };
  const arcs = Array.from({ length: count }, (_, from): Arc[] => {
    openLine(from);
    const length = fields.count(`the number of successors of job ${from}`);
    return Array.from({ length }, () => fields.number(`a successor of job ${from}`)).map((to) => {
      if (to >= count || to === from) fail(fields.at, `job ${from} has the impossible successor ${to}`);
      const text = fields.take(`the lag from job ${from} to job ${to}`);
      const [, lag] = /^\[(-?\d{1,6})\]$/.exec(text) ?? fail(fields.at, `expected a lag like [5], not ${quote(text)}`);
      return { at: fields.at, from, to, lag: Number(lag) + 0 };
    });
  }).flat();
  const modes = Array.from({ length: count }, (_, job) => {
    openLine(job);
    const duration = fields.number(`the duration of job ${job}`);
    const demands = ids.map((resource) => ({
      resource,
      units: fields.number(`the demand of job ${job} for ${resource}`),
    }));
    return { at: fields.at, duration, demands };
  });
  fields.requireNewLine("the capacities");
  const resources = ids.map((id) => ({ id, capacity: fields.number(`the capacity of ${id}`), at: fields.at }));
  fields.requireEnd(counted(count - 2, "job"));
  const links = linksOf(modes, arcs);
  const activities = modes.map((mode, job) => ({
    at: mode.at,
    id: String(job),
    modes: [mode],
    links: itemAt(links, job),
  }));
  const name = basename(file.path, extname(file.path));
  return { resources: [], projects: [{ at, name, resources: [], fallbackResources: resources, activities }] };
}

/** By job. The jobs are put in order, and an arc against that order becomes the maximum lag of a link along it. */
function linksOf(lines: readonly { at: Place }[], arcs: readonly Arc[]): DraftLink[][] {
  const jobs = lines.map(({ at }, job) => ({ at, job, before: [] as number[], links: new Map<number, DraftLink>() }));
  // Two jobs that must start together have an arc of 0 each way.
  const zeros = new Set(arcs.flatMap(({ from, to, lag }) => (lag === 0 ? `${from} ${to}` : [])));
  for (const { from, to, lag } of arcs)
    if (lag > 0 || (lag === 0 && !(from > to && zeros.has(`${to} ${from}`)))) itemAt(jobs, to).before.push(from);
  const order = orderOrFail(
    jobs,
    "the lags of these jobs contradict each other",
    ({ before }) => before.map((job) => itemAt(jobs, job)),
    ({ job }) => String(job),
  );
  const places = new Map(order.map(({ job }, place) => [job, place]));
  for (const { at, from, to, lag } of arcs) {
    const isAlong = Number(places.get(from)) < Number(places.get(to));
    const [first, { links }] = isAlong ? [from, itemAt(jobs, to)] : [to, itemAt(jobs, from)];
    const link: DraftLink = links.get(first) ?? { at, predecessor: String(first), ...LINK_ENDS.SS, lag: -MAX_SLOT };
    const bound = isAlong ? { lag: Math.max(lag, link.lag) } : { maxLag: Math.min(0 - lag, link.maxLag ?? Infinity) };
    links.set(first, { ...link, ...bound });
  }
  return jobs.map(({ links }) => [...links.values()]);
}
