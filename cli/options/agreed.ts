import { Option } from "commander";
import { readAgreedFile } from "../../formats/native/agreed-file.ts";
import type { SettingsFile } from "../../formats/settings/schema.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { AgreedPriority } from "../../model/plan/terms.ts";
import { agreedBy } from "../../web/planner/server/negotiation-settings.ts";

export const agreedOption = () =>
  new Option("--agreed <file>", "each project's agreed weight and due date; the plans' own figures then do not count");

/** From `--agreed`, or else from the settings file. */
export function agreedIn(
  { agreed, settings }: { agreed?: string; settings?: SettingsFile },
  portfolio: Portfolio,
): AgreedPriority[] | undefined {
  if (agreed === undefined) return settings && agreedBy(settings.settings, portfolio);
  const ids = portfolio.projects.map(({ id }) => id);
  return readAgreedFile(agreed, ids, portfolio.calendar);
}
