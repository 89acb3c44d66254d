// Parsers for option values, and the options that several commands share.

import { InvalidArgumentError, Option } from "commander";
import { isNatsUrl, MARKET_NAME } from "../../deploy/folder/settings.ts";
import { FINEST_SCALE, MAX_SLOT } from "../../model/limits.ts";
import { DEFAULT_TIME_LIMIT_SECONDS } from "../../run/search-limits.ts";

/** A parser that refuses any other text with the `advice`. */
export function accepting(isValid: (text: string) => boolean, advice: string): (text: string) => string {
  return (text) => {
    if (isValid(text)) return text;
    throw new InvalidArgumentError(advice);
  };
}

export function numberLike(pattern: RegExp, advice: string, most = Infinity): (text: string) => number {
  return (written) => Number(accepting((text) => pattern.test(text) && Number(text) <= most, advice)(written));
}

export const oneOf = (choices: readonly string[]) =>
  accepting((text) => choices.includes(text), `Allowed choices are ${choices.join(", ")}.`);

const seconds = numberLike(/^(\d+\.?\d*|\.\d+)$/, "Give seconds, such as 10 or 0.5.");
export const price = numberLike(/^(\d{1,15}(\.\d*)?|\.\d+)$/, "Give a price, such as 2 or 0.5.");
export const wholeNumber = numberLike(/^\d{1,10}$/, "Give a whole number from 0 to 4294967295.", 2 ** 32 - 1);

export function within(parse: (text: string) => number, least: number, most: number): (text: string) => number {
  return (text) => {
    if (parse(text) >= least && parse(text) <= most) return parse(text);
    throw new InvalidArgumentError(`Give a number from ${least} to ${most}.`);
  };
}

export const secondsWithin = (least: number, most: number) => within(seconds, least, most);
export const slotNumber = within(wholeNumber, 0, MAX_SLOT);

export function natsUrls(text: string): string[] {
  const urls = text.split(",").map((each) => (each.includes("://") ? each.trim() : `nats://${each.trim()}`));
  if (urls.every(isNatsUrl)) return urls;
  throw new InvalidArgumentError("Give a URL such as nats://127.0.0.1:4222.");
}

export const marketName = accepting((text) => MARKET_NAME.test(text), "Give up to 40 letters, digits and hyphens.");

export const partsOption = () =>
  new Option(
    "--parts <n>",
    "a unit of a shared resource is booked in so many parts, unless its file says otherwise (default: 100 with dates or planners' files)",
  ).argParser(within(wholeNumber, 1, FINEST_SCALE));

export const busOption = () =>
  new Option("--bus <bus>", "memory runs all agents in one process (default: nats)").choices(["nats", "memory"]);

export const timeLimitOption = () =>
  new Option(
    "--time-limit <seconds>",
    `bounds the search of envelope, market and learning, from when all agents have registered; the others run to their end (default: ${DEFAULT_TIME_LIMIT_SECONDS})`,
  ).argParser(seconds);

export const roundsOption = () =>
  new Option("--rounds <n>", "search for this many rounds instead: with --seed, the result is reproducible").argParser(
    wholeNumber,
  );

/** Values apart by commas, of an option that may be repeated. */
export function listOf<Item>(parse: (text: string) => Item) {
  return (text: string, earlier: Item[] = []) => [
    ...new Set([...earlier, ...text.split(",").map((each) => parse(each.trim()))]),
  ];
}

/** Collects the values of an option that may be repeated. */
export const repeated = (text: string, earlier: string[] = []) => [...earlier, text];
