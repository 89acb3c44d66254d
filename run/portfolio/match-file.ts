// Which of a portfolio's files a dropped one replaces. A wrong guess would lose a project, so any doubt is a question.
import { basename, extname } from "node:path";
import { keyOf } from "../../formats/import/dated/plan.ts";
import type { ReadOptions } from "../../formats/import/read-options.ts";
import { type FileOutline, outlineOf, type ProjectOutline, shareInCommon } from "./file-outline.ts";
import type { Arrival, KeptPlan } from "./record.ts";

/** The share of tasks, or of resources, that two files must have in common to be alike, or maybe alike. */
const SHARE = { alike: 0.6, maybe: 0.3 };
/** How far the first dates of two saves of one job may differ: if all else agrees, and if the later shows progress. */
const DAYS_APART = { most: 60, withProgress: 14 };

/** Where a dropped file goes. Without `replaces` it is a further one. */
export interface Place {
  readonly replaces?: string;
  /** The ids that its projects keep, by those that it gives them. */
  readonly projects?: Readonly<Record<string, string>>;
}

export type Match = Place & Pick<Arrival, "question">;

/** The name under which a dropped file is kept in place of another. */
export const nameInPlaceOf = (keptName: string, name: string) => basename(keptName, extname(keptName)) + extname(name);

/** Without the number that a browser adds to a second download. */
export const stemOf = (name: string) => keyOf(basename(name, extname(name)).replace(/\s*\(\d+\)$/, ""));

export class FileMatcher {
  private readonly outlines: ReadonlyMap<string, FileOutline>;

  /** Until the portfolio `hasRevision`, a file with the same tasks and dates is as likely to be a twin as an update. */
  constructor(
    private readonly options: ReadOptions & { readonly uploads: ReadonlyMap<string, Buffer> },
    private readonly plans: readonly KeptPlan[],
    private readonly hasRevision: boolean,
  ) {
    this.outlines = new Map([...options.uploads].map(([name, bytes]) => [name, outlineOf(name, bytes, options, name)]));
  }

  match(name: string, bytes: Buffer): Match {
    const plain = outlineOf(name, bytes, this.options);
    const candidates = this.plans
      .map(({ name: keptName, givenName }) => {
        const kept = this.outlines.get(keptName) ?? { names: [], projects: [] };
        const { columns, sheets, encoding, dateOrder } = this.entryOf(keptName) ?? {};
        const chosen = (columns ?? sheets ?? encoding ?? dateOrder) && outlineOf(name, bytes, this.options, keptName);
        const dropped = chosen && chosen.error === undefined ? chosen : plain;
        const isNamesake = [keptName, givenName].some((each) => stemOf(each) === stemOf(name));
        const isOfKind = dropped.projects.length > 0 === kept.projects.length > 0;
        const share = isOfKind ? shareInCommon(kept, dropped) : 0;
        return { keptName, givenName, kept, dropped, isNamesake, share, rank: share + Number(isNamesake) };
      })
      .filter(({ rank }) => rank >= SHARE.maybe)
      .sort((a, b) => Number(b.share >= SHARE.alike) - Number(a.share >= SHARE.alike) || b.rank - a.rank);
    const [best, second] = candidates;
    if (best === undefined) return {};
    const { keptName, givenName, kept, dropped, isNamesake, share } = best;
    const doubtOf = () => {
      if (kept.error !== undefined) return undefined;
      if (dropped.error !== undefined) return `It cannot be read: ${dropped.error}`;
      if (share < SHARE.maybe) return `It has the name of ${givenName}, but other contents`;
      if (share < SHARE.alike) return `It has only ${Math.round(100 * share)}% in common with ${givenName}`;
      const [was, is] = [summaryOf(kept), summaryOf(dropped)];
      const hasTitles = is.titles.length > 0 && was.titles.length > 0;
      const isCalledSo = hasTitles ? is.titles.some((each) => was.titles.includes(each)) : isNamesake;
      const isAsLikely = second !== undefined && second.share >= SHARE.alike && second.isNamesake === isNamesake;
      if (isAsLikely) return `It is much like both ${givenName} and ${second.givenName}`;
      if (kept.projects.length === 0) return undefined;
      if (is.progress < was.progress) return `It shows less progress than ${givenName}, and may be an older save`;
      const daysApart = Math.abs(is.firstDay - was.firstDay);
      if (Number.isFinite(daysApart) && daysApart > DAYS_APART.most)
        return `It has the tasks of ${givenName}, but starts ${daysApart} days apart from it`;
      const goesOn = this.hasRevision && daysApart <= (is.progress > was.progress ? DAYS_APART.withProgress : 0);
      return isCalledSo || goesOn ? undefined : `It has much the same tasks as ${givenName}, under another name`;
    };
    const text = doubtOf();
    if (text === undefined) return this.placeOf(keptName, name, bytes);
    return { question: { text, candidates: candidates.map((each) => each.keptName) } };
  }

  /** A save may give a project another id, such as JOB-wk12. It keeps that of the project whose tasks it has. */
  placeOf(keptName: string, name: string, bytes: Buffer): Place {
    const before = this.outlines.get(keptName)?.projects ?? [];
    const after = outlineOf(nameInPlaceOf(keptName, name), bytes, this.options, keptName).projects;
    const known = new Map(Object.entries(this.entryOf(keptName)?.projects ?? {}));
    const left = new Set(before.filter(({ id }) => !after.some((each) => each.id === id)));
    const pairs = after.flatMap((project) => {
      const { id } = project;
      const shareOf = (other: ProjectOutline) => shareInCommon(other, project);
      const isOnly = before.length === 1 && after.length === 1;
      const was =
        before.find((each) => each.id === id) ??
        [...left].filter((each) => isOnly || shareOf(each) >= SHARE.maybe).sort((a, b) => shareOf(b) - shareOf(a))[0];
      if (id === undefined || was?.id === undefined) return [];
      left.delete(was);
      const kept = known.get(was.id) ?? was.id;
      return kept === id ? [] : [[id, kept] as const];
    });
    return { replaces: keptName, projects: pairs.length > 0 ? Object.fromEntries(pairs) : undefined };
  }

  private entryOf(keptName: string) {
    return this.options.settings?.settings.files.find(({ name }) => name === keptName);
  }
}

function summaryOf({ projects }: FileOutline) {
  return {
    titles: projects.flatMap(({ titles }) => titles),
    progress: projects.reduce((sum, { progress }) => sum + progress, 0),
    firstDay: Math.min(...projects.map(({ firstDay }) => firstDay)),
  };
}
