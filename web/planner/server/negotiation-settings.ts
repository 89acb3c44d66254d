import { InputError } from "../../../base/errors.ts";
import { quote } from "../../../base/text.ts";
import type { RunSettings, SettingsFile } from "../../../formats/settings/schema.ts";
import type { Portfolio } from "../../../model/plan/portfolio.ts";
import { type AgreedPriority, DEFAULT_WEIGHT } from "../../../model/plan/terms.ts";
import { OBJECTIVES, type Settings } from "../../../protocol/messages/negotiation.ts";
import { settingsFault, settingsFrom } from "../../../run/mechanisms.ts";

/** What a settings file asks of the negotiation, with the defaults of `solve`. Throws `InputError`. */
export function negotiationOf({ path, settings: { negotiation } }: SettingsFile): Settings {
  const { objective: asked = "delay", agreedPriorities = false } = negotiation;
  const refuse = (cause: string) => new InputError(path, "negotiation", cause);
  const objective = OBJECTIVES.find((each) => each === asked);
  if (objective === undefined) throw refuse(`there is no objective ${quote(asked)}; give ${OBJECTIVES.join(", ")}`);
  const settings = settingsFrom({ ...negotiation, objective });
  const fault = settingsFault(settings, agreedPriorities);
  if (fault !== undefined) throw refuse(fault);
  return settings;
}

/** The priorities, if the settings make them agreed ones. The portfolio must have been read with these settings. */
export function agreedBy({ negotiation, projects }: RunSettings, portfolio: Portfolio): AgreedPriority[] | undefined {
  if (!negotiation.agreedPriorities) return undefined;
  return portfolio.projects.map(({ id, due }) => {
    const given = projects.find((each) => each.id === id);
    return { id, weight: given?.weight ?? DEFAULT_WEIGHT, due: given?.due === undefined ? undefined : due };
  });
}
