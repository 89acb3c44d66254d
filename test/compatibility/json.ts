import { readFileSync } from "node:fs";

export const readJson = (path: string) => JSON.parse(readFileSync(path, "utf8"));

export function parseJsonLines(text: string) {
  const lines = text.trim().split("\n");
  return lines.map((line) => JSON.parse(line));
}

export const readJsonLines = (path: string) => parseJsonLines(readFileSync(path, "utf8"));
