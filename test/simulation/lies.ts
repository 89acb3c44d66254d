// The last part of a storm: one site lies, while the operator moves the clock and recovers the record.
import { isDeepStrictEqual } from "node:util";
import type { MarketRecord } from "../../mediator/commit/record.ts";
import { profileIn } from "../../model/capacity/envelope.ts";
import { fromSlot } from "../../model/capacity/profile.ts";
import { addressOf, MEDIATOR } from "../../protocol/address.ts";
import { LIES } from "./liar.ts";
import type { SimulatedMarket } from "./market.ts";
import { membersOf, Violation } from "./referee.ts";
import { CALM } from "./world.ts";

const STEPS = 3;
const EVENT_LIMIT_MS = 600_000;

/** The market must be settled. With `hasAccomplice` a second site tells the same lie, which no design can withstand. */
export async function tellLies(market: SimulatedMarket, hasAccomplice: boolean): Promise<string[]> {
  const { world, referee, specs } = market;
  const { random } = world;
  const sites = random.shuffled([...referee.history.at(-1)!.keys()].filter((each) => !referee.released.includes(each)));
  if (sites.length < 2) return [];
  const [liar] = sites as [string];
  const [name, lie] = random.pick([...Object.entries(LIES), ["any value", LIES["any value"]] as const])!;
  const happenings = [`lie about ${name}`];
  let [standing, asked] = [referee.record, referee.now];
  let [isRecordLost, mayGain] = [false, false];
  referee.judgeInstead = (record) => {
    // A claim on a lost record writes an empty one.
    if (isRecordLost && record.revision === 0) return;
    const fault = faultOf(standing, record, liar, asked, mayGain);
    if (fault !== undefined) referee.report(`${liar} lies about ${name}, and ${fault}`);
    standing = record;
  };
  for (const address of sites.slice(0, hasAccomplice ? 2 : 1)) market.lies.set(address, lie);
  world.weather = { ...CALM, repeat: 0.1 * random.fraction() };

  const restartMediator = () => {
    market.stop(MEDIATOR);
    market.start(specs.find(({ address }) => address === MEDIATOR)!);
  };
  const requireNamed = (texts: readonly string[] = []) => {
    for (const text of texts.filter((each) => /disagrees with|committed already/.test(each))) {
      if (!text.startsWith(`${liar} `)) throw new Violation(`${liar} lies about ${name}, and it is said that ${text}`);
      happenings.push("a liar was named");
    }
  };
  const moveClock = async () => {
    asked = standing.now + 1 + random.below(3);
    let outcome = await market.open({ now: asked, force: true });
    // A negotiation that was given up may still be under way.
    for (let tries = 0; tries < 10 && outcome.status === "failed" && outcome.code === "busy"; tries++) {
      await world.runUntil(() => false, 3000);
      outcome = await market.open({ now: asked, force: true });
    }
    if (outcome.status === "committed") requireNamed(outcome.notes);
    return outcome;
  };
  const recover = async () => {
    const report = await market.recover();
    requireNamed(report?.disagreements);
    return report;
  };

  // An honest owner's event that takes nothing from anybody.
  const owner = sites.findLast((address) => address.startsWith("resource-") && address !== liar);
  const addUnit = async (address: string) => {
    mayGain = true;
    const letter = market.post(address, { kind: "capacity", change: 1, to: standing.now + 2 });
    await world.runUntil(() => letter.result !== undefined, EVENT_LIMIT_MS);
    if (letter.result?.status === "applied") happenings.push("an event beside a liar");
    mayGain = false;
  };

  for (let step = 0; step < STEPS; step++) {
    if (random.chance(0.2)) restartMediator();
    const draw = random.fraction();
    if (draw < 0.3) await recover();
    else if (owner !== undefined && draw < 0.5) await addUnit(owner);
    else if ((await moveClock()).status !== "committed" && liar.startsWith("project-") && name !== "any value") {
      await recover();
      const outcome = await moveClock();
      if (outcome.status !== "committed")
        throw new Violation(`${liar} lies about ${name}, and stops the clock: ${JSON.stringify(outcome)}`);
    }
  }
  // With every copy of the record lost, two honest sites must have the last decision, or nobody can know it.
  const witnesses = membersOf(standing).filter((each) => each.agreedIn === standing.attempt && each.address !== liar);
  if (witnesses.length > 1 && standing.projects.every(({ leftOut }) => !leftOut) && random.chance(0.3)) {
    await world.runUntil(() => false, 3000);
    [isRecordLost, market.recordCopy] = [true, undefined];
    market.restoreRecord(undefined);
    restartMediator();
    happenings.push((await recover()) ? "a lost record was recovered beside a liar" : "a liar held up a recovery");
  }
  referee.check();
  return happenings;
}

/** What a write to the record has changed, other than the liar's own commitment and the clock as the operator has asked. */
function faultOf(
  before: MarketRecord,
  after: MarketRecord,
  liar: string,
  asked: number,
  mayGain: boolean,
): string | undefined {
  if (after.now !== before.now && after.now !== asked) return `the clock goes from ${before.now} to ${after.now}`;
  if (after.revision > before.revision + 2 || after.revision < before.revision - 2)
    return `revision ${after.revision} follows ${before.revision}`;
  const moved = before.projects.find((project) => {
    const next = after.projects.find(({ id }) => id === project.id);
    const placeOf = ({ finish, envelope }: typeof project) => [
      finish,
      before.resources.map(({ id }) => fromSlot(profileIn(envelope, id), after.now)),
    ];
    const isBound = project.finish !== null && addressOf("project", project.id) !== liar;
    const gains = mayGain && (next?.finish ?? Infinity) < (project.finish ?? 0);
    return isBound && !gains && !isDeepStrictEqual(next && placeOf(next), placeOf(project));
  });
  return moved && `the commitment of ${moved.id} has moved`;
}
