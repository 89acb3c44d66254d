// Backups, and a market whose record has gone back or is lost.
import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { entente } from "../support/command.ts";
import { folderWith } from "../support/files.ts";
import { BRISK, PATIENCE, StandingMarket } from "../support/standing-market.ts";

const OPERATORS = ["broker", "director", "mediator"];

test("the market goes on with its past after a restored broker, a restored backup and a total loss", {
  timeout: 300_000,
}, async () => {
  const market = (await StandingMarket.init()).startAll("monitor");
  const scratch = folderWith();
  const run = (...args: string[]) => entente([...args, "--dir", market.folder], BRISK);
  const whileStopped = async (names: string[], action: () => unknown) => {
    await Promise.all(names.map((name) => market.get(name).end("SIGKILL")));
    await action();
    for (const name of names) market.start(name);
  };
  const remove = (...names: string[]) => rmSync(market.pathOf(...names), { recursive: true });
  const schedules = () =>
    ["project-a", "project-b"].map((site) => JSON.parse(readFileSync(market.pathOf(site, "schedule.json"), "utf8")));
  const startsOf = () =>
    schedules().map(({ projects }) => projects[0].activities.map(({ start }: { start: number }) => start));
  const recover = async () => JSON.parse((await run("recover", "--json")).stdout);
  const advanceTo = async (slot: number, revision: number) => {
    expect(await run("event", "clock", String(slot))).toMatchObject({ status: 0 });
    await market.expectRevision(revision);
  };

  await market.negotiate();
  await market.expectRevision(1);
  const starts = startsOf();
  expect((await run("backup", join(scratch, "market.zip"))).status).toBe(0);
  cpSync(market.pathOf("broker/data"), join(scratch, "data"), { recursive: true });
  await advanceTo(1, 2);

  // The broker's data goes back to revision 1. The mediator notices by its copy, although it has restarted too.
  await whileStopped(["broker", "mediator"], () => {
    remove("broker/data");
    cpSync(join(scratch, "data"), market.pathOf("broker/data"), { recursive: true });
  });
  await vi.waitFor(async () => expect((await run("status")).stdout).toContain("Run entente recover"), PATIENCE);
  expect((await run("recover")).stdout).toBe(
    "The broker's record was at revision 1. Revision 2 stands, and it is slot 1.\n",
  );
  await advanceTo(2, 3);

  // The operator's machine is lost, and its backup is two revisions old.
  await whileStopped(OPERATORS, async () => {
    expect((await entente(["restore", join(scratch, "market.zip"), "--out", join(scratch, "market")])).status).toBe(0);
    for (const name of OPERATORS) {
      remove(name);
      cpSync(join(scratch, "market", name), market.pathOf(name), { recursive: true });
    }
  });
  expect(await recover()).toMatchObject({ found: 0, revision: 3, now: 2, settingsLost: false, stale: [], missing: [] });
  await advanceTo(3, 4);

  // No copy of the record is left, and one site has lost its state as well.
  await whileStopped([...OPERATORS, "project-b"], () => {
    for (const path of ["broker/data", "mediator/record.json", "project-b/state.json"]) remove(path);
  });
  expect(await market.negotiate()).toMatchObject({ status: 3, stderr: expect.stringContaining("entente recover") });
  expect(await recover()).toMatchObject({ revision: 4, now: 3, settingsLost: true, stale: ["project-b"] });
  const bookingsOf = () => JSON.parse(readFileSync(market.pathOf("resource-crane/bookings.json"), "utf8"));
  const { bookings } = bookingsOf();
  expect((await market.negotiate()).stdout).toContain("Revision 5 is committed");
  await vi.waitFor(() => expect(bookingsOf().revision).toBe(5), PATIENCE);
  expect(bookingsOf().bookings).toContainEqual(bookings.find(({ project }: { project: string }) => project === "b"));
  const begun = (all: number[][]) => all.map((each) => each.map((start) => (start < 3 ? start : "later")));
  expect(begun(startsOf())).toEqual(begun(starts));
});
