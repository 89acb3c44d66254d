// The options that say how to negotiate, for `solve` and `negotiate`.

import { type Command, Option } from "commander";
import { OBJECTIVES, type Objective, type Settings } from "../../protocol/messages/negotiation.ts";
import { DEFAULT_MECHANISM, MECHANISMS, settingsFault, settingsFrom } from "../../run/mechanisms.ts";
import type { SearchFlags } from "../../run/search-limits.ts";
import { addMechanismOptions, mechanismOptions, PAPERS_GROUP } from "./mechanism.ts";
import { roundsOption, timeLimitOption, wholeNumber } from "./values.ts";

export interface NegotiationFlags extends SearchFlags {
  readonly mechanism: string;
  readonly objective: Objective;
  readonly seed: number;
  readonly settle?: true;
}

export function addNegotiationOptions(command: Command): Command {
  command
    .addOption(new Option("--objective <name>", "what to minimise").choices(OBJECTIVES).default("delay"))
    .option("--settle", "charge each site what it costs the others, and return the proceeds to those who wait")
    .addOption(timeLimitOption())
    .addOption(roundsOption())
    .option("--seed <n>", "the seed of the search", wholeNumber, 1)
    .addOption(
      new Option("--mechanism <name>", "how to negotiate")
        .choices([...MECHANISMS.keys()])
        .default(DEFAULT_MECHANISM)
        .helpGroup(PAPERS_GROUP),
    );
  return addMechanismOptions(command);
}

export function settingsOf(flags: NegotiationFlags, command: Command, isAgreed: boolean): Settings {
  const { mechanism } = flags;
  const settings = settingsFrom(flags, mechanismOptions(command, [mechanism])(mechanism));
  const fault = settingsFault(settings, isAgreed);
  if (fault !== undefined) command.error(`error: ${fault}`);
  return settings;
}
