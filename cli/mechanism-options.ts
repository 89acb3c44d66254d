import { type Command, Option } from "commander";
import type { Settings } from "../protocol/negotiation.ts";
import { MECHANISMS } from "./mechanisms.ts";

const allOptions = () =>
  [...MECHANISMS].flatMap(([mechanism, { flags }]) =>
    Object.entries(flags).map(([flag, help]) => ({ mechanism, option: new Option(flag, `${mechanism}: ${help}`) })),
  );

export function addMechanismOptions(command: Command): Command {
  for (const { option } of allOptions()) command.addOption(option);
  return command;
}

/** A function from a mechanism to the options given for it. One for a mechanism that is not `chosen` is a usage error. */
export function mechanismOptions(
  command: Command,
  chosen: readonly string[],
): (mechanism: string) => Settings["options"] {
  const given = allOptions().filter(({ option }) => command.getOptionValueSource(option.attributeName()) === "cli");
  const stray = given.find(({ mechanism }) => !chosen.includes(mechanism));
  if (stray !== undefined) command.error(`error: ${stray.option.long} goes with --mechanism ${stray.mechanism}`);
  return (name) =>
    Object.fromEntries(
      given
        .filter(({ mechanism }) => mechanism === name)
        .map(({ option }) => [option.attributeName(), command.getOptionValue(option.attributeName())]),
    );
}
