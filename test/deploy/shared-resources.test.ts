// What a market keeps of a resources file, for the plans that join it later.
import { join } from "node:path";
import { expect, test } from "vitest";
import { calendarIn } from "../../deploy/folder/calendar-file.ts";
import { readMarketFiles } from "../../deploy/setup/shared-resources.ts";
import { readProjectSite, readResourceSite } from "../../deploy/site/site-data.ts";
import { entente } from "../support/command.ts";
import { folderWith } from "../support/files.ts";

const FILES = {
  "resources.csv": "Resource,Capacity,From,To\nCrane,1,,\nCrane,0,2027-03-08,2027-03-09\n",
  "barge.csv": "Resource,Capacity,From,To\nBarge,1,,\nBarge,0,2027-03-03,2027-03-03\n",
  "site.csv": "ID,Name,Duration,Start,Resources\n1,Lift,2d,2027-03-02,Crane[50%]\n",
  "plain.yaml": "resources: [{ id: crane, capacity: 1 }]\n",
};

test("init keeps a sheet's outages and the start, and a later plan can book half a crane", async () => {
  const folder = folderWith(FILES);
  const at = (name: string) => join(folder, name);
  const init = ["init", at("resources.csv"), "--out", at("market")];
  expect(await entente(init)).toMatchObject({ status: 2, stderr: expect.stringMatching(/"Crane" has dates.*--start/) });
  expect((await entente([...init, "--start", "2027-03-01", "--slot", "4h"])).status).toBe(0);
  expect(calendarIn(at("market/monitor"))).toMatchObject({ start: "2027-03-01", slotsPerDay: 2 });

  const { portfolio, project } = readProjectSite([at("market/invitation/resources.yaml"), at("site.csv")]);
  expect(portfolio.resources).toMatchObject([{ scale: 100, capacity: [10, 100, 4, 0, 100] }]);
  expect(project.activities[0]!.modes[0]!.demands).toMatchObject([{ resource: "Crane", units: 50 }]);

  await entente([
    "site",
    "create",
    "resource",
    at("barge.csv"),
    "--invitation",
    at("market/invitation"),
    "--out",
    at("barge"),
  ]);
  expect(readResourceSite([at("barge/resource.yaml")]).resource.capacity).toEqual([4, 100, 2, 0, 100]);
});

test("a YAML file gets its start from --start, and keeps whole units without dates", () => {
  const files = [join(folderWith(FILES), "plain.yaml")];
  expect(readMarketFiles(files, {})).toMatchObject({ calendar: undefined, resources: [{ scale: 1 }] });
  expect(readMarketFiles(files, { start: "2027-03-01", defaultParts: 4 })).toMatchObject({
    calendar: { start: "2027-03-01" },
    resources: [{ scale: 4 }],
  });
});
