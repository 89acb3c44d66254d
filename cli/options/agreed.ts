import { Option } from "commander";
import { readAgreedFile } from "../../formats/agreed-file.ts";
import type { Portfolio } from "../../model/portfolio.ts";
import type { AgreedPriority } from "../../model/terms.ts";

export const agreedOption = () =>
  new Option("--agreed <file>", "each project's agreed weight and due date; the plans' own figures then do not count");

export function agreedIn(path: string | undefined, { projects, calendar }: Portfolio): AgreedPriority[] | undefined {
  const ids = projects.map(({ id }) => id);
  return path === undefined ? undefined : readAgreedFile(path, ids, calendar);
}
