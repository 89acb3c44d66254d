// What goes wrong in an office between two negotiations, and what its people then do to put it right.
import type { ProjectState } from "../../agents/project/project-state.ts";
import type { Random } from "../../base/random.ts";
import type { Project } from "../../model/plan/project.ts";
import { hasBegun } from "../../model/schedule/schedule.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import { addressOf, MEDIATOR } from "../../protocol/address.ts";
import type { AgentSpec } from "../../run/agent.ts";
import type { SimulatedMarket } from "./market.ts";
import { membersOf, type Referee, Violation } from "./referee.ts";
import { LONG_DELAY_MS } from "./world.ts";

type Site = Extract<AgentSpec, { role: "project" | "resource" }>;
type ProjectSite = Extract<Site, { role: "project" }>;

const SETTLING_MS = 40_000;
const MOST_RECOVERIES = 30;

export class Office {
  hasStruck = false;
  private readonly referee: Referee;
  private readonly random: Random;
  private hasRestoredResource = false;

  constructor(
    private readonly market: SimulatedMarket,
    private readonly happenings: string[],
  ) {
    [this.referee, this.random] = [market.referee, market.world.random];
  }

  async mishap(): Promise<void> {
    const { random } = this;
    const site = random.pick(this.sites())!;
    const project = random.pick(this.projects().filter(({ address }) => this.scheduleOf(address)?.accepted));
    this.hasStruck = true;
    await random.pick([
      () => this.restoreSite(site),
      () => project && this.restoreSite(project),
      () => this.restoreRecord(),
      () => project && this.saveBadFile(project),
      () => project && this.saveProgress(project),
      () => (random.chance(0.5) ? this.revoke(site) : this.setClockBack()),
      () => this.confirmStaleSites(random.chance(0.7)),
    ])!();
  }

  /** Stale sites confirm, and those who cannot go on without a revoked site withdraw. Returns what has failed. */
  async putRight(): Promise<unknown[]> {
    const { market } = this;
    const results: unknown[] = await this.confirmStaleSites(true);
    for (const { address, project } of this.projects()) {
      if (!this.isStranded(project) || this.scheduleOf(address)?.withdrawn) continue;
      // Only a project with a place in the plan has anything to withdraw.
      if (this.scheduleOf(address)?.accepted) results.push(await market.report(address, { kind: "withdraw" }));
      else if (this.scheduleOf(address) === undefined && this.projects().length > 1) this.shutOut(address);
    }
    return results;
  }

  /** The last project needs a revoked site and has never had a place. So there is nothing to negotiate. */
  hasNothingToPlan(): boolean {
    return this.projects().every(({ address, project }) => this.isStranded(project) && !this.scheduleOf(address));
  }

  hasStaleSite(): boolean {
    return this.sites().some(({ address }) => this.market.stagers.get(address)?.needsConfirmation);
  }

  private isStranded({ activities, after }: Project): boolean {
    const isRevoked = (role: "project" | "resource", id: string) => this.referee.released.includes(addressOf(role, id));
    const demands = activities.flatMap(({ modes }) => modes.flatMap((mode) => mode.demands));
    return (
      demands.some(({ resource }) => isRevoked("resource", resource)) || after.some((id) => isRevoked("project", id))
    );
  }

  private sites(): Site[] {
    return this.market.specs.filter(
      (spec): spec is Site =>
        ("project" in spec || "resource" in spec) && !this.referee.released.includes(spec.address),
    );
  }

  private projects(): ProjectSite[] {
    return this.sites().filter((site) => site.role === "project");
  }

  private scheduleOf(address: string) {
    return (this.referee.history.at(-1)!.get(address) as ProjectState | undefined)?.schedule;
  }

  private restart(spec: AgentSpec): void {
    // An agent that is down comes back by itself.
    if (this.market.stop(spec.address) > 0) this.market.start(spec);
  }

  /** To any state that its disk has ever had, or to none. */
  private restoreSite(site: Site): void {
    const backups = this.market.diskBackups.filter(({ address }) => address === site.address);
    const promises = this.random.chance(0.3) ? undefined : this.random.pick(backups)?.promises;
    this.referee.restored(site.address, promises ?? {});
    if (site.role === "project") this.market.files.set(site.address, { project: this.planOf(site) });
    else this.hasRestoredResource = true;
    this.restart(site);
    this.happenings.push(`restored ${site.role}`);
  }

  /** Only while the sites are whole, and two have the last decision: one site's word does not restore it. */
  private async restoreRecord(): Promise<void> {
    const { market, referee, random } = this;
    const witnesses = () => membersOf(referee.record).filter(({ agreedIn }) => agreedIn === referee.record.attempt);
    const isWhole = () =>
      witnesses().length > 1 && referee.isSettled() && referee.mayBeStale.size === 0 && !this.hasStaleSite();

    if (referee.mayBeStale.size + referee.released.length > 0) return;
    if (!(await market.world.runUntil(isWhole, SETTLING_MS))) return;
    // The broker is stopped for the restore, so no write from before it can arrive afterwards.
    market.world.brokerDownUntil = Math.max(market.world.brokerDownUntil, market.world.now + LONG_DELAY_MS);
    await market.world.runUntil(() => false, LONG_DELAY_MS);
    if (!isWhole()) return;
    const backup = random.chance(0.3) ? undefined : random.pick(market.recordBackups);
    market.restoreRecord(backup);
    this.happenings.push(backup ? "restored record" : "lost record");
    if (random.chance(0.6)) {
      // The mediator restarts with its copy of the record, with an old one or with none.
      market.recordCopy = random.pick([market.recordCopy, random.pick(market.recordBackups)?.value, undefined]);
      this.restart(market.specs.find(({ address }) => address === MEDIATOR)!);
    }
    // The referee sees it if this commits anything on top of an old record.
    if (random.chance(0.5)) await market.open({ now: referee.now + 1 });
    for (let tries = 0; (await market.recover())?.missing.length !== 0; tries++) {
      if (tries > MOST_RECOVERIES) throw new Violation("the record cannot be recovered");
      await market.world.runUntil(() => false, 3000);
    }
    referee.checkRecovery();
  }

  /** The plan has lost work that has begun, or has a deadline that is past. Its agent then restarts with it. */
  private async saveBadFile(site: ProjectSite): Promise<void> {
    const [plan, { now }] = [this.planOf(site), this.referee];
    const { activities } = this.scheduleOf(site.address)!;
    if (!activities.some((each) => hasBegun(each, now)) || !activities.some(({ start }) => start > now)) return;
    const renamed = plan.activities.map((each) => ({
      ...each,
      id: `${each.id}'`,
      links: [],
      levelOfEffort: undefined,
    }));
    // A plan with a data date reports its own progress, so it may lose work.
    const faults = [{ deadline: now }, ...(plan.dataDate === undefined ? [{ activities: renamed }] : [])];
    const status = await this.save(site, { ...plan, ...this.random.pick(faults) });
    if (status === "applied") throw new Violation("an impossible plan has come into force");
    this.restart(site);
    this.happenings.push("refused file");
  }

  /** The plan says that an activity began in another slot than was assumed. With actual dates, it is finished too. */
  private async saveProgress(site: ProjectSite): Promise<void> {
    const [plan, { now }] = [this.planOf(site), this.referee];
    const entry = this.random.pick(this.scheduleOf(site.address)!.activities.filter(({ start }) => start < now));
    if (entry === undefined || plan !== site.project) return;
    const clock = clockOf(plan);
    const start = clock.startOf(this.random.below(now));
    const report =
      clock.shareReportOf(plan.activities[0]!) === undefined
        ? { actualStart: start, actualFinish: clock.startOf(now) }
        : { pinnedStart: start };
    const activities = plan.activities.map((each) => (each.id === entry.id ? { ...each, ...report } : each));
    if ((await this.save(site, { ...plan, activities })) === "applied") this.happenings.push("saved progress");
  }

  private async save({ address }: ProjectSite, project: Project): Promise<string> {
    this.market.files.set(address, { project });
    return (await this.market.report(address, { kind: "replace", description: { project } })).status;
  }

  private planOf({ project }: ProjectSite): Project {
    return this.referee.judge.planOf(project);
  }

  private revoke({ address, role }: Site): void {
    if (this.referee.released.length > 0) return;
    this.shutOut(address);
    this.happenings.push(`revoked ${role}`);
  }

  private shutOut(address: string): void {
    this.referee.released.push(address);
    this.market.stop(address);
  }

  /** A restored resource does not know its outages of the past. */
  private async setClockBack(): Promise<void> {
    const { referee } = this;
    if (referee.now === 0 || this.hasRestoredResource || referee.released.length > 0) return;
    const now = this.random.below(referee.now);
    referee.earliestClock = Math.min(now, referee.earliestClock);
    if ((await this.market.open({ now, back: true })).status === "committed") this.happenings.push("clock set back");
  }

  private async confirmStaleSites(withLastSchedule: boolean): Promise<unknown[]> {
    const results = [];
    for (const site of this.sites().filter(({ address }) => this.market.stagers.get(address)?.needsConfirmation)) {
      const schedule = withLastSchedule ? this.scheduleOf(site.address) : undefined;
      const result = await this.market.report(
        site.address,
        site.role === "project"
          ? { kind: "confirm", description: { project: this.planOf(site) }, schedule }
          : { kind: "confirm", description: { resource: site.resource } },
      );
      if (result.status === "applied") this.happenings.push("confirmation");
      else results.push(result);
    }
    return results;
  }
}
