import { expect, test } from "vitest";
import { entente } from "../support/command.ts";
import { fileWith } from "../support/files.ts";
import { SMALL } from "../support/standing-market.ts";

const settingsWith = (negotiation: object) => fileWith({ kind: "entente-settings", version: 1, negotiation }, "s.json");

test("an option overrules the settings, and a settings file among the plans is no plan", async () => {
  const settings = settingsWith({ objective: "makespan", seed: 5, timeLimit: 86_400 });
  const options = ["--settings", settings, "--seed", "9", "--rounds", "2", "--bus", "memory", "--json"];
  const { stdout } = await entente(["solve", fileWith(SMALL), settings, ...options]);
  expect(JSON.parse(stdout)).toMatchObject({ objective: "makespan", seed: 9 });
});

test("settings that no mechanism takes are refused by their file's name", async () => {
  const settings = settingsWith({ mechanism: "learning", objective: "makespan" });
  expect(await entente(["solve", fileWith(SMALL), "--settings", settings])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("s.json: negotiation: learning cannot minimise makespan"),
  });
});
