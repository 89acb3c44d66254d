// Parsers for option values, and the options that several commands share.
import { InvalidArgumentError, Option } from "commander";
import { MAX_SLOT } from "../../model/limits.ts";

function seconds(text: string): number {
  if (!/^(\d+\.?\d*|\.\d+)$/.test(text)) throw new InvalidArgumentError("Give seconds, such as 10 or 0.5.");
  return Number(text);
}

export function price(text: string): number {
  if (!/^(\d{1,15}(\.\d*)?|\.\d+)$/.test(text)) throw new InvalidArgumentError("Give a price, such as 2 or 0.5.");
  return Number(text);
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,10}$/.test(text) || Number(text) >= 2 ** 32)
    throw new InvalidArgumentError("Give a whole number from 0 to 4294967295.");
  return Number(text);
}

export function within(parse: (text: string) => number, least: number, most: number): (text: string) => number {
  return (text) => {
    if (parse(text) >= least && parse(text) <= most) return parse(text);
    throw new InvalidArgumentError(`Give a number from ${least} to ${most}.`);
  };
}

export const secondsWithin = (least: number, most: number) => within(seconds, least, most);
export const slotNumber = within(wholeNumber, 0, MAX_SLOT);

export function isNatsUrl(url: string): boolean {
  return URL.canParse(url) && ["nats:", "tls:"].includes(new URL(url).protocol) && new URL(url).hostname !== "";
}

export function natsUrls(text: string): string[] {
  const urls = text.split(",").map((each) => (each.includes("://") ? each.trim() : `nats://${each.trim()}`));
  if (urls.every(isNatsUrl)) return urls;
  throw new InvalidArgumentError("Give a URL such as nats://127.0.0.1:4222.");
}

/** It becomes a subject token and a part of streams' names. */
export const MARKET_NAME = /^[A-Za-z0-9-]{1,40}$/;

export function marketName(text: string): string {
  if (MARKET_NAME.test(text)) return text;
  throw new InvalidArgumentError("Give up to 40 letters, digits and hyphens.");
}

export const busOption = () =>
  new Option("--bus <bus>", "memory runs all agents in one process (default: nats)").choices(["nats", "memory"]);

const DEFAULT_TIME_LIMIT_SECONDS = 10;

export const timeLimitOption = () =>
  new Option(
    "--time-limit <seconds>",
    `bounds the search of envelope, market and learning, from when all agents have registered; the others run to their end (default: ${DEFAULT_TIME_LIMIT_SECONDS})`,
  ).argParser(seconds);

export const roundsOption = () =>
  new Option("--rounds <n>", "search for this many rounds instead: with --seed, the result is reproducible").argParser(
    wholeNumber,
  );

export interface SearchFlags {
  readonly timeLimit?: number;
  readonly rounds?: number;
}

/** Rounds alone mean no time limit. With both, the first to be reached ends the search. */
export function searchLimits({ timeLimit, rounds }: SearchFlags): { timeLimitMs?: number; rounds?: number } {
  const limit = timeLimit ?? (rounds === undefined ? DEFAULT_TIME_LIMIT_SECONDS : undefined);
  return { timeLimitMs: limit === undefined ? undefined : limit * 1000, rounds };
}

/** Values apart by commas, of an option that may be repeated. */
export function listOf<Item>(parse: (text: string) => Item) {
  return (text: string, earlier: Item[] = []) => [
    ...new Set([...earlier, ...text.split(",").map((each) => parse(each.trim()))]),
  ];
}
