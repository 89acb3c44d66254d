import { expect, test } from "vitest";
import { entente } from "../support/command.ts";
import { helpOf } from "../support/help.ts";

test("the help of every command has an example", () => {
  const lacking: string[] = [];
  const paths: string[][] = [[]];
  for (const path of paths) {
    const stdout = helpOf(path);
    if (!new RegExp(`Examples?:\n {2}entente ${path.join(" ")}`).test(stdout)) lacking.push(path.join(" "));
    const names =
      stdout
        .split("Commands:")[1]
        ?.split("\n\n")[0]
        ?.match(/(?<=^ {2})[a-z-]+/gm) ?? [];
    paths.push(...names.filter((name) => name !== "help").map((name) => [...path, name]));
  }
  expect(paths).toContainEqual(["event", "overrun"]);
  expect(lacking).toEqual([]);
});

test("the built command prints the same help", async () => {
  expect(await entente(["event", "overrun", "--help"])).toMatchObject({
    status: 0,
    stdout: helpOf(["event", "overrun"]),
  });
});

test.each([
  [["solve", "a.yaml", "--time-limt", "1"], "--time-limit"],
  [["inspekt"], "inspect"],
])("%j suggests %s", async (args, suggestion) => {
  expect(await entente(args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`Did you mean ${suggestion}?`),
  });
});
