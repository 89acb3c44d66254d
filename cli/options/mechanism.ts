import { type Command, Option } from "commander";
import { MOST_STAGES } from "../../protocol/mechanisms/learning.ts";
import type { Settings } from "../../protocol/messages/negotiation.ts";
import { MECHANISMS } from "../../run/mechanisms.ts";
import { price, slotNumber, wholeNumber, within } from "./values.ts";

/** The heading in the help for what only a comparison of mechanisms needs. */
export const PAPERS_GROUP = "The papers' mechanisms, for research:";

const PARSERS = new Map([
  ["price", price],
  ["number", slotNumber],
  ["share", within(price, 0, 1)],
  ["stage", within(wholeNumber, 1, MOST_STAGES)],
]);

/** One option for each flag, with the mechanisms that take it. */
function allOptions(): { option: Option; mechanisms: string[] }[] {
  const uses = [...MECHANISMS].flatMap(([mechanism, { flags }]) =>
    Object.entries(flags).map(([flag, help]) => ({ mechanism, flag, help })),
  );
  return [...new Set(uses.map(({ flag }) => flag))].map((flag) => {
    const own = uses.filter((use) => use.flag === flag);
    const value = /<(.+)>/.exec(flag)?.[1];
    const option = new Option(
      flag,
      [...new Set(own.map(({ help }) => help))]
        .map((help) => `${own.flatMap((use) => (use.help === help ? use.mechanism : [])).join(", ")}: ${help}`)
        .join("; "),
    );
    const parser = PARSERS.get(value ?? "");
    if (parser !== undefined) option.argParser(parser);
    else if (value !== undefined) option.choices(value.split("|"));
    return { option, mechanisms: own.map(({ mechanism }) => mechanism) };
  });
}

export function addMechanismOptions(command: Command): Command {
  for (const { option } of allOptions())
    command.addOption(option.helpGroup(option.long === "--stability" ? "Options:" : PAPERS_GROUP));
  return command;
}

/** A function from a mechanism to the options given for it. One that no `chosen` mechanism takes is a usage error. */
export function mechanismOptions(
  command: Command,
  chosen: readonly string[],
): (mechanism: string) => Settings["options"] {
  const given = allOptions().filter(({ option }) => command.getOptionValueSource(option.attributeName()) === "cli");
  const stray = given.find(({ mechanisms }) => !mechanisms.some((each) => chosen.includes(each)));
  if (stray !== undefined)
    command.error(`error: ${stray.option.long} goes with --mechanism ${stray.mechanisms.join(" or ")}`);
  return (name) =>
    Object.fromEntries(
      given
        .filter(({ mechanisms }) => mechanisms.includes(name))
        .map(({ option }) => [option.attributeName(), command.getOptionValue(option.attributeName())]),
    );
}
